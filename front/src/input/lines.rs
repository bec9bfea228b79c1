//! The one place where bytes become text: encodings, line ends, and over-long lines.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use uniterp_solver::syntax::MAX_LENGTH;

use super::caveat::Caveat;
use super::line::{Guess, Held, Line, Replay};
use super::stream::Stream;
use crate::fault::Fault;

/// Only this many bytes of a line are kept, and the rest is skipped. That is still too long for the
/// parser, which then refuses the line.
const KEPT_BYTES: usize = MAX_LENGTH + (64 << 10);

/// The page gets only UTF-8, which keeps the tables of other encodings out of its download.
const BROWSER_DECODES: bool = cfg!(target_family = "wasm");

/// The lines of a file or of standard input, read as they are needed.
pub struct Lines {
    pub name: String,
    /// Whether reading ahead cannot block, as it can on a pipe.
    pub is_file: bool,
    reader: Box<dyn BufRead + Send>,
    /// The lines that were put back, the latest last.
    unread: Vec<Replay>,
    kept_bytes: usize,
    count: usize,
    after_carriage_return: bool,
    /// The caveats about the lines that have been read since these were last taken.
    pub caveats: Vec<Caveat>,
    /// What was assumed about the file, where that is too plain for a warning.
    pub notes: Vec<String>,
}

pub fn too_large(name: &str, most_bytes: u64) -> Fault {
    Fault::Limit(format!("{name}: it is larger than the memory limit of {most_bytes} bytes"))
}

/// The whole text of a file of at most `most_bytes`, with `\n` for each line end, and its warnings.
pub fn read_text(path: &Path, most_bytes: u64) -> Result<(String, Vec<String>), Fault> {
    let mut lines = Lines::new(Stream::open(path)?)?;
    if lines.is_file && path.metadata().is_ok_and(|file| file.len() > most_bytes) {
        return Err(too_large(&lines.name, most_bytes));
    }
    lines.kept_bytes = usize::MAX;
    lines.reader = Box::new(lines.reader.take(most_bytes.saturating_add(1)));
    let text = lines.join()?;
    if text.len() as u64 > most_bytes {
        return Err(too_large(&lines.name, most_bytes));
    }
    Ok((text, lines.caveats.iter().map(|caveat| format!("{}: {caveat}", lines.name)).collect()))
}

impl Lines {
    pub fn new(Stream { name, is_file, reader, .. }: Stream) -> Result<Self, Fault> {
        let reader = decoded(BufReader::with_capacity(64 << 10, reader))
            .map_err(|error| Fault::io(&name, &error))?;
        Ok(Self {
            name,
            is_file,
            reader,
            unread: Vec::new(),
            kept_bytes: KEPT_BYTES,
            count: 0,
            after_carriage_return: false,
            caveats: Vec::new(),
            notes: Vec::new(),
        })
    }

    /// Makes `lines` the next ones to be read.
    pub fn put_back(&mut self, lines: Held) -> Result<(), Fault> {
        let first = lines.first_number().unwrap_or(usize::MAX);
        self.caveats
            .retain(|caveat| !matches!(caveat, Caveat::Encoding { line, .. } if *line >= first));
        self.unread.push(lines.replay().map_err(|error| self.held_fault(&error))?);
        Ok(())
    }

    pub fn fault_at(&self, line: &Line, cause: &str) -> Fault {
        Fault::input(format!("{}: line {}: {cause}", self.name, line.number))
    }

    pub fn held_fault(&self, error: &io::Error) -> Fault {
        let folder = std::env::temp_dir();
        Fault::io(
            format_args!("{}: keeping a long quoted cell in {}", self.name, folder.display()),
            error,
        )
    }

    pub fn next(&mut self) -> Result<Option<Line>, Fault> {
        let line = self.next_line()?;
        if let Some(&Line { number, guess: Some(guess), .. }) = line.as_ref() {
            Caveat::Encoding { line: number, guess }.add_to(&mut self.caveats);
        }
        Ok(line)
    }

    fn next_line(&mut self) -> Result<Option<Line>, Fault> {
        while let Some(replay) = self.unread.last_mut() {
            match replay.next() {
                Some(line) => return line.map(Some).map_err(|error| self.held_fault(&error)),
                None => drop(self.unread.pop()),
            }
        }
        let bytes = self.next_bytes().map_err(|error| Fault::io(&self.name, &error))?;
        self.count += 1;
        let Some((bytes, lost_a_quote)) = bytes else { return Ok(None) };
        let (text, guess) = to_text(bytes);
        Ok(Some(Line { number: self.count, text, lost_a_quote, guess }))
    }

    /// The remaining lines, each ended by `\n`.
    pub fn join(&mut self) -> Result<String, Fault> {
        let mut text = String::new();
        while let Some(line) = self.next()? {
            text.extend([&line.text, "\n"]);
        }
        Ok(text)
    }

    /// What `keep` leaves of each remaining line, joined; cut once it is too long for the parser.
    pub fn rest(&mut self, keep: fn(&Line) -> &str) -> Result<String, Fault> {
        let mut text = String::new();
        while text.len() <= MAX_LENGTH
            && let Some(line) = self.next()?
        {
            text.extend([keep(&line), "\n"]);
        }
        if text.len() <= MAX_LENGTH {
            text.truncate(text.trim_end().len());
        }
        Ok(text)
    }

    /// The bytes of the next line, which ends at LF, CRLF or a lone CR, and its
    /// [`Line::lost_a_quote`].
    fn next_bytes(&mut self) -> io::Result<Option<(Vec<u8>, bool)>> {
        let (mut line, mut lost_a_quote) = (Vec::new(), false);
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok((!line.is_empty()).then_some((line, lost_a_quote)));
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            let (kept, lost) = buffer[..length].split_at(length.min(self.kept_bytes - line.len()));
            line.extend_from_slice(kept);
            lost_a_quote ^= memchr::memchr_iter(b'"', lost).count() % 2 == 1;
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some((line, lost_a_quote)));
            }
        }
    }
}

/// Turns UTF-16 into UTF-8, and refuses what is no text at all.
fn decoded(mut raw: BufReader<Box<dyn Read + Send>>) -> io::Result<Box<dyn BufRead + Send>> {
    if BROWSER_DECODES {
        return Ok(Box::new(raw));
    }
    let refuse = |what: &str| Err(io::Error::other(what.to_owned()));
    let start = raw.fill_buf()?;
    let zeros = |parity: usize| {
        start.iter().take(400).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let mostly =
        |parity| zeros(parity) > start.len().min(400) / 8 && zeros(parity) > 4 * zeros(1 - parity);
    let encoding = match start {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return refuse("this is a spreadsheet or an archive, not text; save it as CSV");
        }
        [0x1f, 0x8b, ..] => {
            return refuse("this file is still compressed; unpack it with gunzip");
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return refuse("this file is in UTF-32; save it as UTF-8");
        }
        [0xff, 0xfe, ..] => UTF_16LE,
        [0xfe, 0xff, ..] => UTF_16BE,
        _ if mostly(1) => UTF_16LE,
        _ if mostly(0) => UTF_16BE,
        _ => return Ok(Box::new(raw)),
    };
    Ok(Box::new(BufReader::new(
        DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(raw),
    )))
}

/// The text of a line: as UTF-8, or else as Windows-1252 by a guess. A line that is partly UTF-8 is
/// taken to be damaged.
fn to_text(bytes: Vec<u8>) -> (String, Option<Guess>) {
    let mut guess = None;
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| {
        let bytes = error.as_bytes();
        if !BROWSER_DECODES && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
            guess = Some(Guess::Windows1252);
            WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
        } else {
            guess = Some(Guess::Damaged);
            String::from_utf8_lossy(bytes).into_owned()
        }
    });
    // Joined files have a byte-order mark in the middle, and DOS files end in Ctrl-Z.
    if text.starts_with('\u{feff}') || text.ends_with('\u{1a}') {
        text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned();
    }
    (text, guess)
}
