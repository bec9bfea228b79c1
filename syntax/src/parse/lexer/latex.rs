//! What LaTeX puts around the symbols: spacing, environments, fonts and subscripts.

use std::borrow::Cow;

use super::cursor::Cursor;
use crate::greek;
use crate::name::continues_name;

/// Commands that only affect layout. Braces after them are read as any others.
#[rustfmt::skip]
const LAYOUT: &[&str] = &[
    "middle", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "bigm", "Bigl", "Bigr",
    "biggl", "biggr", "Biggl", "Biggr", "quad", "qquad", "enspace", "thinspace", "medspace",
    "thickspace", "space", "displaystyle", "textstyle", "scriptstyle", "ensuremath", "mathord",
    "mathop", "mathbin", "mathrel", "limits", "nolimits", "nonumber", "notag", "allowbreak", "it",
    "rm",
];
/// Commands that are skipped with their argument.
const ASIDES: &[&str] = &["label", "tag", "hspace", "phantom"];
#[rustfmt::skip]
const ENVIRONMENTS: &[&str] = &[
    "equation", "align", "aligned", "gather", "gathered", "multline", "split", "eqnarray",
    "displaymath", "math",
];
/// The fonts in which authors set any long name.
#[rustfmt::skip]
const TEXT_FONTS: &[&str] = &[
    "mathit", "mathrm", "mathtt", "text", "textit", "texttt", "textrm", "textnormal", "mbox",
    "operatorname",
];
/// The fonts by which authors tell one use of a letter from another.
const MARKING_FONTS: &[&str] = &[
    "mathbf",
    "mathsf",
    "mathcal",
    "mathbb",
    "mathfrak",
    "mathscr",
    "boldsymbol",
    "bm",
    "textbf",
    "textsf",
];

/// What a text has shown of LaTeX so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Markup {
    /// Whether a LaTeX command or a math delimiter has been seen.
    pub is_latex: bool,
    /// Whether an environment or a line break has been seen, so that `&` may align.
    pub has_rows: bool,
}

/// The letters after the backslash, if one stands here.
pub(super) fn command<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    cursor.eat("\\").then(|| cursor.take_while(|c| c.is_ascii_alphabetic()))
}

/// Skips white space and all that only affects layout.
pub(super) fn skip_layout(cursor: &mut Cursor, markup: &mut Markup) {
    loop {
        cursor.skip_blanks();
        cursor.at += match cursor.rest().as_bytes() {
            [b'$', ..] if !continues_dollar(&cursor.rest()[1..]) => 1,
            [b'\\', b',' | b';' | b':' | b'!' | b' ' | b'>' | b'\n', ..] => 2,
            [b'\\', b'(' | b')' | b'[' | b']', ..] | [b'{', b'}', ..] => 2,
            [b'\\', b'\\', ..] => {
                markup.has_rows = true;
                2
            }
            [b'\\', ..] if cursor.attempt(|ahead| layout_command(ahead, markup)).is_some() => 0,
            _ => return,
        };
        markup.is_latex = true;
    }
}

fn layout_command(cursor: &mut Cursor, markup: &mut Markup) -> Option<()> {
    match command(cursor)? {
        // The dot is a bracket that is not drawn.
        "left" | "right" => _ = cursor.eat("."),
        "begin" | "end" => {
            ENVIRONMENTS.contains(&argument(cursor)?.trim_end_matches('*')).then_some(())?;
            markup.has_rows = true;
        }
        name if ASIDES.contains(&name) => {
            cursor.eat("*");
            argument(cursor)?;
        }
        name => LAYOUT.contains(&name).then_some(())?,
    }
    Some(())
}

/// Text in braces, with none inside.
fn argument<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    cursor.skip_blanks();
    let text = cursor.eat("{").then(|| cursor.take_while(|c| !"{}".contains(c)))?;
    cursor.eat("}").then_some(text)
}

/// Whether a `$` before this text is part of a token, rather than a math delimiter.
fn continues_dollar(after: &str) -> bool {
    let is_word =
        |word| after.strip_prefix(word).is_some_and(|rest| !rest.starts_with(continues_name));
    after.starts_with(|c: char| c.is_ascii_digit()) || is_word("true") || is_word("false")
}

/// Whether only layout and closing braces are left.
pub(super) fn is_at_end(mut cursor: Cursor) -> bool {
    loop {
        skip_layout(&mut cursor, &mut Markup::default());
        if !cursor.eat("}") {
            return cursor.rest().is_empty();
        }
    }
}

/// What is inside a `{\displaystyle …}` around the whole text, as Wikipedia has it. It may be a
/// sequent, which brackets cannot hold.
pub(super) fn unwrapped(mut cursor: Cursor) -> Option<Cursor> {
    skip_layout(&mut cursor, &mut Markup::default());
    cursor.eat("{").then(|| cursor.skip_blanks())?;
    let inside = cursor;
    matches!(command(&mut cursor)?, "displaystyle" | "textstyle").then_some(())?;
    let mut depth = 1_usize;
    while depth > 0 {
        match cursor.take_one()? {
            '\\' => _ = cursor.take_one(),
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
    }
    let text = &inside.text[..cursor.at - 1];
    skip_layout(&mut cursor, &mut Markup::default());
    matches!(cursor.rest().trim_end(), "" | ".").then_some(Cursor { text, at: inside.at })
}

/// `Some` if `command` sets a font. It holds the font's name if authors use that font to tell
/// letters apart.
pub(super) fn font(command: &str) -> Option<Option<&'static str>> {
    let marking = MARKING_FONTS.iter().copied().find(|font| *font == command);
    (marking.is_some() || TEXT_FONTS.contains(&command)).then_some(marking)
}

pub(super) fn greek_letter(cursor: &mut Cursor) -> Option<char> {
    cursor.attempt(|ahead| greek::letter(command(ahead)?))
}

/// The rest of a name, with `_{12}` read as `_12` and `^\prime` as `'`.
pub(super) fn word<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>, String> {
    let mut word = Cow::Borrowed(cursor.take_while(continues_name));
    loop {
        if word.ends_with('_') && cursor.rest().starts_with('{') {
            word.to_mut().push_str(&subscript(cursor)?);
        } else if let Some(letter) = word.ends_with('_').then(|| greek_letter(cursor)).flatten() {
            word.to_mut().push(letter);
        } else if !cursor.rest().starts_with(['\\', '′', '’', '^']) {
            return Ok(word);
        } else if cursor.eat(r"\_") {
            word.to_mut().push('_');
        } else if ["′", "’", r"^{\prime}", r"^\prime"].iter().any(|prime| cursor.eat(prime)) {
            word.to_mut().push('\'');
        } else {
            return Ok(word);
        }
        word.to_mut().push_str(cursor.take_while(continues_name));
    }
}

/// The index or prime after a command, from which a space may part it.
pub(super) fn suffix<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>, String> {
    cursor.attempt(|ahead| {
        ahead.skip_blanks();
        ahead.rest().starts_with(['_', '\'']).then_some(())
    });
    word(cursor)
}

/// The letters and digits in the braces that open here, whatever their font.
pub(super) fn subscript(cursor: &mut Cursor) -> Result<String, String> {
    let (mut text, mut depth) = (String::new(), 0_usize);
    loop {
        if cursor.eat("{") {
            depth += 1;
        } else if cursor.eat("}") {
            depth -= 1;
        } else if let Some(letter) = greek_letter(cursor) {
            text.push(letter);
        } else if cursor.attempt(|ahead| font(command(ahead)?)).is_none() {
            return Err("a subscript may hold only letters and digits".into());
        }
        if depth == 0 {
            return Ok(text);
        }
        cursor.skip_blanks();
        text += cursor.take_while(continues_name);
        cursor.skip_blanks();
    }
}

/// The argument of a font command.
pub(super) enum InFont {
    Quoted(String),
    Word(String),
}

pub(super) fn in_font(cursor: &mut Cursor, command: &str) -> Result<InFont, String> {
    let refusal = || format!(r"\{command}{{…}} may hold only one word");
    cursor.skip_blanks();
    if !cursor.eat("{") {
        let letter = greek_letter(cursor).or_else(|| cursor.take_one()).ok_or_else(refusal)?;
        return Ok(InFont::Word(format!("{letter}{}", suffix(cursor)?)));
    }
    cursor.skip_blanks();
    let quoted = cursor.rest().starts_with('"').then(|| quoted(cursor)).transpose()?;
    let inside = String::from_iter(greek_letter(cursor)) + &word(cursor)?;
    cursor.skip_blanks();
    match (quoted, cursor.eat("}")) {
        (Some(text), true) if inside.is_empty() => Ok(InFont::Quoted(text)),
        (None, true) => Ok(InFont::Word(inside + &suffix(cursor)?)),
        _ => Err(refusal()),
    }
}

/// A name in quotes, with the commands that the printer writes for its special characters.
fn quoted(cursor: &mut Cursor) -> Result<String, String> {
    let source = cursor.quoted()?;
    let (mut inside, mut text) = (Cursor { text: &source, at: 0 }, String::new());
    let special = |ahead: &mut Cursor| match (command(ahead)?, argument(ahead)?) {
        ("symbol", code) => char::from_u32(code.parse().ok()?),
        ("ensuremath", letter) => greek::letter(letter.strip_prefix('\\')?),
        _ => None,
    };
    while let Some(c) = inside.attempt(special).or_else(|| inside.take_one()) {
        text.push(c);
    }
    Ok(text)
}
