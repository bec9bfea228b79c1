//! A line of input, and lines that were read ahead and may have to be read again.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek};

use serde::{Deserialize, Serialize};
use uniterp_solver::syntax::problems::uncommented;
use uniterp_solver::syntax::{MAX_LENGTH, Parser, Shape};

/// Lines beyond this many bytes are held in a temporary file.
const HELD_BYTES: usize = MAX_LENGTH;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Line {
    pub number: usize,
    pub text: String,
    /// Whether what was cut off an over-long line had an odd number of quotation marks.
    pub lost_a_quote: bool,
    pub guess: Option<Guess>,
}

/// How a line was read that is not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Guess {
    Windows1252,
    Damaged,
}

impl Line {
    /// The text before a `%` or `//` comment.
    pub fn uncommented(&self) -> &str {
        uncommented(&self.text)
    }

    /// Whether there is anything but white space and a comment.
    pub fn has_content(&self) -> bool {
        let start = self.text.trim_start();
        !start.is_empty() && !start.starts_with('%') && !start.starts_with("//")
    }

    /// The start of the line, without white space.
    pub fn squeezed(&self) -> String {
        self.text.chars().filter(|c| !c.is_whitespace()).take(24).collect()
    }

    /// Whether the line is a formula. A long one is taken to be, since no title is that long, and
    /// parsing it here would be outside every time limit.
    pub fn is_formula(&self) -> bool {
        let text = self.uncommented();
        text.len() > 10_000 || Parser::new().reading().plain(text, Shape::SequentOrContext).is_ok()
    }

    /// Whether the line is a formula that no title could be.
    pub fn is_symbolic(&self) -> bool {
        self.text.contains(['~', '&', '|', '>', ']', '¬', '∧', '∨', '→', '□']) && self.is_formula()
    }

    pub fn is_cut(&self) -> bool {
        self.text.len() > MAX_LENGTH
    }
}

pub type Replay = Box<dyn Iterator<Item = io::Result<Line>> + Send>;

/// Any number of lines, in bounded memory.
#[derive(Default)]
pub struct Held {
    first: Vec<Line>,
    bytes: usize,
    rest: Option<BufWriter<File>>,
    /// The number of the last line that is held.
    pub last: Option<usize>,
}

impl From<Vec<Line>> for Held {
    fn from(first: Vec<Line>) -> Self {
        Self { first, ..Self::default() }
    }
}

impl Held {
    pub fn push(&mut self, line: Line) -> io::Result<()> {
        self.last = Some(line.number);
        self.bytes = self.bytes.saturating_add(line.text.len() + size_of::<Line>());
        if self.bytes <= HELD_BYTES {
            self.first.push(line);
            return Ok(());
        }
        let file = match &mut self.rest {
            Some(file) => file,
            None => self.rest.insert(BufWriter::new(tempfile::tempfile()?)),
        };
        Ok(serde_json::to_writer(file, &line)?)
    }

    pub fn first_number(&self) -> Option<usize> {
        self.first.first().map(|line| line.number)
    }

    pub fn replay(self) -> io::Result<Replay> {
        let first = self.first.into_iter().map(Ok);
        let Some(rest) = self.rest else { return Ok(Box::new(first)) };
        let mut file = rest.into_inner()?;
        file.rewind()?;
        let rest = serde_json::Deserializer::from_reader(BufReader::new(file)).into_iter();
        Ok(Box::new(first.chain(rest.map(|line| Ok(line?)))))
    }
}
