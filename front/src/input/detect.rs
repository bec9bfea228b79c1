//! Telling a file's format from its first lines.

use clap::ValueEnum;
use uniterp_solver::Dialect;
use uniterp_solver::syntax::MAX_LENGTH;
use uniterp_solver::syntax::problems::lwb_line;

use super::caveat::Caveat;
use super::foreign;
use super::line::{Held, Line};
use super::lines::Lines;
use super::row::Use;
use super::table::{Spanning, Table};
use crate::fault::Fault;

/// How many lines with content may stand above a header.
const TITLE_LINES: usize = 20;
/// How many lines, comments included, are held while the format is undecided.
const HELD_LINES: usize = 10_000;
const TPTP_STARTS: [&str; 8] = ["tpi(", "fof(", "cnf(", "tff(", "thf(", "tcf(", "qmf(", "include("];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One formula a line
    Lines,
    Tsv,
    Csv,
    Jsonl,
    /// Also QMLTP's qmf, and NXF
    #[value(alias = "qmf", alias = "nxf")]
    Tptp,
    Lwb,
    Intohylo,
    /// Also QDIMACS
    #[value(alias = "qdimacs")]
    Dimacs,
    /// One formula in all
    Formula,
}

/// How the rest of a file is to be read.
pub enum Layout {
    Lines,
    Table(Table),
    Json,
    Lwb,
    /// The file is read as one text in this dialect.
    Whole(Dialect),
    /// The file is in a format that is not read, for this cause.
    Foreign(String),
}

/// Finds the layout. A table's title and header are consumed; all other lines are left to be read.
pub fn detect(lines: &mut Lines, forced: Option<Format>, purpose: Use) -> Result<Layout, Fault> {
    let knows_all = forced.is_none() && purpose != Use::EarlierRows;
    let first = if knows_all { after_other_comments(lines)? } else { None };
    if let Some(layout) = first.as_ref().and_then(by_first_word) {
        return Ok(layout);
    }
    if purpose == Use::Argument {
        return Ok(Layout::Whole(match first {
            Some(line) if starts_tptp(&line) || line.squeezed().starts_with("/*") => Dialect::Tptp,
            Some(line) if starts_intohylo(&line) || line.squeezed() == "begin" => Dialect::InToHyLo,
            _ => Dialect::Plain,
        }));
    }
    let delimiters: &[char] = match forced {
        Some(Format::Lines) => return Ok(Layout::Lines),
        Some(Format::Jsonl) => return Ok(Layout::Json),
        Some(Format::Lwb) => return Ok(Layout::Lwb),
        Some(Format::Tptp) => return Ok(Layout::Whole(Dialect::Tptp)),
        Some(Format::Intohylo) => return Ok(Layout::Whole(Dialect::InToHyLo)),
        Some(Format::Dimacs) => return Ok(Layout::Whole(Dialect::Dimacs)),
        Some(Format::Formula) => return Ok(Layout::Whole(Dialect::Plain)),
        Some(Format::Tsv) => &['\t'],
        Some(Format::Csv) => &[',', ';'],
        None => &['\t', ',', ';'],
    };
    let (mut held, mut content): (Vec<Line>, Vec<Line>) = (Vec::new(), Vec::new());
    let (mut layout, mut title_end) = (None, 0);
    while layout.is_none() && content.len() < TITLE_LINES && held.len() < HELD_LINES {
        let Some(line) = lines.next()? else { break };
        held.push(line.clone());
        if !line.has_content() || line.number <= title_end {
            continue;
        }
        let is_theory =
            purpose == Use::Theory && forced.is_none() && content.iter().any(Line::is_symbolic);
        let delimiters = if is_theory { &[] } else { delimiters };
        if let Some(table) = Table::from_header(&line, delimiters, purpose)
            .map_err(|cause| lines.fault_at(&line, &cause))?
        {
            note_titles(lines, &content, "the header");
            return Ok(Layout::Table(table));
        }
        content.push(line);
        if forced.is_none() {
            layout = by_content(&content, lines)?;
        }
        if knows_all && layout.is_none() {
            let other = content.last().and_then(by_first_word);
            layout = other.filter(|_| !content.iter().any(Line::is_symbolic));
        }
        // This comes last, as it may have to wait for further lines.
        if let (None, [titles @ .., line]) = (&layout, &content[..]) {
            match Table::from_lines(line, lines, delimiters, purpose)? {
                Spanning::No => {}
                Spanning::Other { last } => title_end = last,
                Spanning::Header(table) => {
                    note_titles(lines, titles, "the header");
                    return Ok(Layout::Table(table));
                }
            }
        }
    }
    if let (Some(Layout::Whole(Dialect::InToHyLo)), [titles @ .., _begin, _first]) =
        (&layout, &content[..])
    {
        note_titles(lines, titles, "'begin'");
        // Blank lines in their place keep the line numbers in messages right.
        let last = titles.last().map_or(0, |title| title.number);
        held.iter_mut().take_while(|line| line.number <= last).for_each(|line| line.text.clear());
    }
    lines.put_back(held.into())?;
    match (layout, content.first()) {
        (Some(layout), _) => Ok(layout),
        (None, None) => Ok(Layout::Lines),
        (None, Some(first)) => match knows_all.then(|| foreign::by_boxes(&content)).flatten() {
            Some((line, cause)) => Ok(Layout::Foreign(format!("line {}: {cause}", line.number))),
            None => without_header(lines, first, forced.is_some(), purpose),
        },
    }
}

/// The first line after any number of comments, DIMACS's and Lisp's included. All are put back.
fn after_other_comments(lines: &mut Lines) -> Result<Option<Line>, Fault> {
    let (mut held, mut bytes, mut first) = (Held::default(), 0, None);
    while first.is_none()
        && bytes <= MAX_LENGTH
        && let Some(line) = lines.next()?
    {
        let is_comment = !line.has_content()
            || line.text.trim_start().starts_with(';')
            || line.text.split_whitespace().next() == Some("c") && !line.is_symbolic();
        first = (!is_comment).then(|| line.clone());
        bytes += line.text.len() + size_of::<Line>();
        held.push(line).map_err(|error| lines.held_fault(&error))?;
    }
    lines.put_back(held).map(|()| first)
}

fn starts_tptp(line: &Line) -> bool {
    let start = line.squeezed();
    TPTP_STARTS.iter().any(|word| start.starts_with(word))
}

fn starts_intohylo(line: &Line) -> bool {
    line.text.trim_start().starts_with("begin ") && !line.is_formula()
}

fn by_first_word(line: &Line) -> Option<Layout> {
    if line.text.split_whitespace().take(2).eq(["p", "cnf"]) {
        return Some(Layout::Whole(Dialect::Dimacs));
    }
    foreign::by_signature(line)
        .map(|cause| Layout::Foreign(format!("line {}: {cause}", line.number)))
}

fn note_titles(lines: &mut Lines, titles: &[Line], start: &str) {
    for title in titles {
        if title.is_symbolic() {
            lines.caveats.push(Caveat::Skipped { line: title.number });
            continue;
        }
        lines.notes.push(format!(
            "{}: line {} is taken as a title, as it stands above {start}",
            lines.name, title.number
        ));
    }
}

/// The layout that the lines with content so far give away, if they do.
fn by_content(content: &[Line], lines: &Lines) -> Result<Option<Layout>, Fault> {
    let Some((line, earlier)) = content.split_last() else { return Ok(None) };
    let start = line.squeezed();
    let not_json_lines = match start.as_str() {
        _ if !earlier.is_empty() => None,
        "{" => Some("this is indented JSON; write one object a line, as 'jq -c .' does"),
        start if start == "[" || start.starts_with("[{\"") => {
            Some("this is a JSON array; write one object a line, as 'jq -c .[]' does")
        }
        _ => None,
    };
    if let Some(cause) = not_json_lines {
        return Err(lines.fault_at(line, cause));
    }
    let above_begin =
        earlier.split_last().filter(|(last, _)| last.squeezed() == "begin").map(|(_, above)| above);
    // Only TPTP has block comments, and this one outlasts the lines that are looked at.
    let in_comment = content.len() == TITLE_LINES
        && content[0].squeezed().starts_with("/*")
        && !earlier.iter().any(|line| line.text.contains("*/"));
    Ok(if in_comment || starts_tptp(line) {
        Some(Layout::Whole(Dialect::Tptp))
    } else if start.starts_with("{\"") && line.text.contains(':') {
        Some(Layout::Json)
    } else if lwb_line(&line.text).is_some() && (above_begin.is_some() || earlier.is_empty()) {
        Some(Layout::Lwb)
    } else if above_begin.is_some_and(|titles| titles.iter().all(is_title))
        || earlier.is_empty() && starts_intohylo(line)
    {
        Some(Layout::Whole(Dialect::InToHyLo))
    } else if !lines.is_file && line.is_symbolic() {
        // Whoever writes to a pipe may be waiting for this line's answer.
        Some(Layout::Lines)
    } else {
        None
    })
}

fn is_title(line: &Line) -> bool {
    !line.is_formula() || line.text.trim_end().ends_with('.')
}

fn without_header(
    lines: &mut Lines,
    first: &Line,
    must_be_table: bool,
    purpose: Use,
) -> Result<Layout, Fault> {
    if !first.is_formula()
        && let Some(table) = Table::guessed_from(first)
    {
        lines.notes.push(format!(
            "{} has no header; its first column is taken as the logic and its last as the formula",
            lines.name
        ));
        return Ok(Layout::Table(table));
    }
    if must_be_table || Table::resembles_header(first) {
        if must_be_table || purpose != Use::Theory || !first.is_formula() {
            return Err(lines.fault_at(first, "this table has no column named 'formula'"));
        }
        lines.caveats.push(Caveat::Header { line: first.number });
    }
    Ok(Layout::Lines)
}
