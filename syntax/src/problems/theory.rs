//! Files with one formula a line, or one formula in all.

use super::lines::uncommented;
use crate::name::continues_name;
use crate::parse::{Dialect, Lexer, Token, excerpt};
use crate::vocabulary::headings;
use crate::{DoubtKind, Formula, ParseError, Reading, Shape};

/// A line that starts or ends with one of these may be a sequent or context by itself, or else part
/// of a longer one.
const JOINTS: [&str; 10] =
    ["|-", "⊢", "|=", "⊨", "=>", "⇒", r"\vdash", r"\models", r"\Rightarrow", ","];

/// A line with content.
struct Line<'a> {
    number: usize,
    start: usize,
    text: &'a str,
    /// Whether the line is the first, or follows a blank one.
    opens_paragraph: bool,
}

impl Line<'_> {
    fn begins_with_connective(&self) -> bool {
        matches!(Lexer::new(self.text, Dialect::Plain, 0).peek(), Some(Token::Binary(_)))
    }

    fn is_prose(&self) -> bool {
        self.text.trim().trim_end_matches('.').chars().all(|c| continues_name(c) || c == ' ')
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start, mut opens_paragraph) = (Vec::new(), 0, true);
    for (index, whole) in text.split('\n').enumerate() {
        let text = uncommented(whole);
        if text.trim().is_empty() {
            opens_paragraph |= whole.trim().is_empty();
        } else {
            let opens_paragraph = std::mem::take(&mut opens_paragraph);
            lines.push(Line { number: index + 1, start, text, opens_paragraph });
        }
        start += whole.len() + 1;
    }
    lines
}

impl Reading {
    /// Reads the conjunction of the lines of `text`, each of this `shape`, with comments after `%`
    /// or `//`. If the lines cannot be read one by one, one formula may span them all.
    ///
    /// ```
    /// use uniterp_syntax::{Parser, Shape};
    ///
    /// let read = |text| Parser::new().reading().theory(text, Shape::Formula);
    /// assert_eq!(read("a -> b % why\nc")?.to_string(), "(a -> b) & c");
    /// assert_eq!(read("a -> b % why\n  | c")?.to_string(), "a -> (b | c)");
    /// # Ok::<(), uniterp_syntax::ParseError>(())
    /// ```
    pub fn theory(&mut self, text: &str, shape: Shape) -> Result<Formula, ParseError> {
        self.conjunction(text, |reading| {
            let (lines, mark) = (lines(text), reading.notes.mark());
            let error = match reading.line_by_line(&lines, shape) {
                Err(error) if error.is_syntax() && lines.len() > 1 => error,
                read => return read.inspect(|all| reading.doubt_lines(text, &lines, all, shape)),
            };
            reading.notes.undo(mark);
            reading.notes.offset = 0;
            reading.spanning(text, &lines, shape).map(|whole| vec![whole]).map_err(|other| {
                // Where a line's start is at fault, there are several formulas after all.
                let starts_line = |line: &Line| {
                    line.start + line.text.len() - line.text.trim_start().len() == other.span.start
                };
                if other.line > error.line && !lines.iter().any(starts_line) {
                    other
                } else {
                    error
                }
            })
        })
    }

    fn line_by_line(&mut self, lines: &[Line], shape: Shape) -> Result<Vec<Formula>, ParseError> {
        let read = |(index, line): (usize, &Line)| {
            self.notes.offset = line.start;
            // `=> c` goes on from the line before, rather than being a sequent.
            let goes_on = index > 0 && line.begins_with_connective();
            self.piece(line.text, if goes_on { Shape::Formula } else { shape }).map_err(
                |mut error| {
                    error.span = line.start + error.span.start..line.start + error.span.end;
                    error.in_file_at(line.number, 1)
                },
            )
        };
        lines.iter().enumerate().map(read).collect()
    }

    /// The `lines` as one formula. Spaces stand for the comments, so that places stay right.
    fn spanning(
        &mut self,
        text: &str,
        lines: &[Line],
        shape: Shape,
    ) -> Result<Formula, ParseError> {
        let mut joined = String::new();
        for line in lines {
            let between = text[joined.len()..line.start].bytes();
            joined.extend(between.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            joined += line.text;
        }
        self.piece(&joined, shape)
    }

    fn doubt_lines(&mut self, text: &str, lines: &[Line], formulas: &[Formula], shape: Shape) {
        let is_jointed = |pair: &&[Line]| {
            let (above, below) = (pair[0].text.trim_end(), pair[1].text.trim_start());
            JOINTS.iter().any(|joint| above.ends_with(joint) || below.starts_with(joint))
        };
        let joint = lines.windows(2).find(is_jointed).filter(|_| {
            let whole = self.clone().spanning(text, lines, shape);
            whole.is_ok_and(|whole| whole != Formula::all(formulas.iter().cloned()))
        });
        self.notes.offset = 0;
        let mut doubt = |line: &Line, message: &dyn Fn() -> String| {
            self.notes.doubt(DoubtKind::File, line.start..line.start + line.text.len(), message)
        };
        if let Some(pair) = joint {
            doubt(&pair[1], &|| {
                "each line is read on its own; for one sequent, write it on one line".into()
            });
        }
        for line in lines.iter().filter(|line| line.text.trim() == "#") {
            doubt(line, &|| {
                "'#' is read as the constant false, so everything follows; start a comment with %, and for the constant write false".into()
            });
        }
        let candidates =
            (0..lines.len()).filter(|&i| lines[i].opens_paragraph && lines[i].is_prose());
        for line in headings(formulas, candidates.collect()).into_iter().map(|index| &lines[index])
        {
            let words = excerpt(line.text.trim());
            doubt(line, &|| {
                format!(
                    "'{words}' is read as an axiom, though no other line has its words; start a title with %, and put an axiom in brackets"
                )
            });
        }
        if lines.is_empty() {
            self.notes.doubt(DoubtKind::File, 0..0, || {
                "there is no formula, which is read as the empty theory; if that is meant, write T".into()
            });
        }
    }
}
