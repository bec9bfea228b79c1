//! Where bytes come from: a file, standard input, or a text that is at hand.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::fault::Fault;

/// The bytes that a file starts with if it is compressed by gzip.
const GZIP: [u8; 2] = [0x1f, 0x8b];

/// A decoder whose errors say that they are about the compression.
struct Unpacking<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Unpacking<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let explained = |error| io::Error::other(format!("its gzip data is damaged: {error}"));
        self.0.read(bytes).map_err(explained)
    }
}

pub struct Stream {
    /// What messages call the stream.
    pub name: String,
    /// What the ids of the stream's rows start with.
    pub stem: String,
    /// The path that the stream was opened by, if any.
    pub path: Option<PathBuf>,
    /// Whether reading ahead cannot block, as it can on a pipe.
    pub is_file: bool,
    /// How many bytes the stream has, if that is known.
    length: Option<u64>,
    pub reader: Box<dyn Read + Send>,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

impl Stream {
    /// The file at `path` as it is stored.
    fn stored(path: &Path) -> Result<Self, Fault> {
        if is_stdin(path) {
            let (name, stem) = ("standard input".into(), "stdin".into());
            return Ok(Self {
                name,
                stem,
                path: None,
                is_file: false,
                length: None,
                reader: Box::new(io::stdin()),
            });
        }
        let file = File::open(path).map_err(|error| Fault::io(path.display(), &error))?;
        Ok(Self {
            name: path.display().to_string(),
            stem: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            path: Some(path.into()),
            is_file: path.is_file(),
            length: file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()),
            reader: Box::new(file),
        })
    }

    /// The file at `path`; for `-`, standard input. What is compressed by gzip is unpacked as it is read.
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let stream = Self::stored(path)?;
        let mut reader = BufReader::new(stream.reader);
        let start = reader.fill_buf().map_err(|error| Fault::io(&stream.name, &error))?;
        let is_packed = start.starts_with(&GZIP);
        let stream = Self { reader: Box::new(reader), ..stream };
        if !is_packed {
            return Ok(stream);
        }
        let reader = Box::new(Unpacking(MultiGzDecoder::new(stream.reader)));
        // The stem of `model.cnf.gz` is `model`.
        let inner = Path::new(&stream.stem)
            .file_stem()
            .filter(|_| path.extension().is_some_and(|it| it == "gz"));
        let stem = inner.map_or(stream.stem.clone(), |stem| stem.to_string_lossy().into_owned());
        Ok(Self { reader, stem, length: None, ..stream })
    }

    pub fn of_text(name: &str, text: &str) -> Self {
        // It is decoded already. The mark outranks an encoding that it declares.
        let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
        let reader = Box::new(Cursor::new(marked));
        Self {
            name: name.into(),
            stem: name.into(),
            path: None,
            is_file: true,
            length: None,
            reader,
        }
    }

    /// Takes up to `most` bytes.
    pub fn read(&mut self, most: u64) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        // Without room in advance, it is found as the bytes come.
        let _ = bytes.try_reserve(self.length.map_or(0, |length| length.min(most) as usize + 1));
        let read = self.reader.by_ref().take(most).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| Fault::io(&self.name, &error))
    }

    /// All the stream's bytes, unless there are more than `most`.
    pub fn whole(&mut self, most: u64) -> Result<Option<Vec<u8>>, Fault> {
        if self.length.is_some_and(|length| length > most) {
            return Ok(None);
        }
        self.read(most.saturating_add(1))
            .map(|bytes| Some(bytes).filter(|all| all.len() as u64 <= most))
    }

    /// This stream with its `start`, which has been read, put back.
    pub fn after(self, start: Vec<u8>) -> Self {
        Self { reader: Box::new(Cursor::new(start).chain(self.reader)), ..self }
    }
}
