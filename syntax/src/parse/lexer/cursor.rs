//! A position in a text.

use crate::Name;

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn first(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub fn take_one(&mut self) -> Option<char> {
        self.first().inspect(|c| self.at += c.len_utf8())
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn skip_blanks(&mut self) {
        let bytes = self.text.as_bytes();
        self.at += usize::from(bytes.get(self.at) == Some(&b' '));
        if bytes.get(self.at).is_none_or(u8::is_ascii_graphic) {
            return;
        }
        // Word processors and web pages leave zero-width marks and variation selectors behind.
        self.take_while(|c| {
            c.is_whitespace()
                || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}')
                || matches!(c, '\u{feff}' | '\u{fe0e}' | '\u{fe0f}')
        });
    }

    /// Runs `read`, and leaves the cursor where it was unless that finds something.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// The text between the quotation mark here and the next. A backslash escapes that mark, or
    /// another backslash.
    pub fn quoted(&mut self) -> Result<String, String> {
        let (mark, mut text) = (self.take_one(), String::new());
        loop {
            match self.take_one() {
                None | Some('\n') => return Err("this quotation mark is never closed".into()),
                found if found == mark => return Ok(text),
                Some('\\') if [mark, Some('\\')].contains(&self.first()) => {
                    text.extend(self.take_one())
                }
                Some(c) => text.push(c),
            }
        }
    }
}

/// The name that stands in quotes as `text`.
pub(super) fn quoted_name(text: &str) -> Result<Name, String> {
    Name::verbatim(text)
        .map_err(|_| "a name in quotes cannot be blank, or hold a control character".into())
}
