//! The one way to write a file: whole or not at all, and never over an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::TempPath;
use uniterp_front::fault::Fault;
use uniterp_front::input::is_stdin;

/// A chain of more symbolic links than this is taken for a circle.
const MOST_LINKS: usize = 40;

/// Fails if the folder that `path` names is missing.
pub fn require_folder(path: &Path) -> Result<(), Fault> {
    if path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir()) {
        return Err(Fault::input(format!("{}: there is no such folder", path.display())));
    }
    Ok(())
}

pub fn make_folder(folder: &Path) -> Result<(), Fault> {
    fs::create_dir_all(folder).map_err(|error| Fault::io(folder.display(), &error))
}

/// Whether `path` is a plain file that is one of the `inputs`, under any name. `-` is standard input.
pub fn is_input<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> bool {
    // Opening a pipe could block.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let input = |path: &Path| if is_stdin(path) { Handle::stdin().ok() } else { handle(path) };
    handle(path).is_some_and(|own| inputs.into_iter().filter_map(input).any(|other| other == own))
}

/// Fails if writing to `path` would destroy one of the `inputs`.
pub fn require_no_input<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Fault> {
    if is_input(path, inputs) {
        let name = path.display();
        return Err(Fault::input(format!(
            "{name} is an input, and would be lost; choose another name"
        )));
    }
    Ok(())
}

/// Whether the file at `path` is one of ours: it starts with this `format`, unless a full disk cut
/// it shorter.
pub fn is_ours(path: &Path, format: &str) -> io::Result<bool> {
    let (ours, mut start) = (format!(r#"{{"format":"{format}""#), Vec::new());
    File::open(path)?.take(ours.len() as u64).read_to_end(&mut start)?;
    Ok(ours.as_bytes().starts_with(&start))
}

/// A file that is being written. It takes the place of any old one only when it is finished.
pub struct NewFile {
    writer: BufWriter<File>,
    /// The draft, and the path that it is for. A device or a pipe has none, as it cannot be replaced.
    draft: Option<(TempPath, PathBuf)>,
}

impl NewFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file() || is_standard_stream(path)) {
            return Ok(Self {
                writer: BufWriter::new(File::options().append(true).open(path)?),
                draft: None,
            });
        }
        let target = behind_links(path)?;
        let folder =
            target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let (file, draft) =
            tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?.into_parts();
        if let Some(old) = old {
            // A file that may not be written may not be replaced either.
            File::options().append(true).open(&target)?;
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { writer: BufWriter::new(file), draft: Some((draft, target)) })
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.writer.flush()?;
        let Some((draft, target)) = self.draft.take() else { return Ok(()) };
        // Some file systems tell only now that the disk is full. That matters if there is something to lose.
        if target.exists() {
            self.writer.get_ref().sync_all()?;
        }
        Ok(draft.persist(target)?)
    }
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Whether `path` is the file that standard output or standard error goes to, as `/dev/stdout` may be.
fn is_standard_stream(path: &Path) -> bool {
    Handle::from_path(path).is_ok_and(|own| {
        [Handle::stdout(), Handle::stderr()].into_iter().flatten().any(|stream| stream == own)
    })
}

/// The path at the end of the symbolic links from `path`, which need not exist. The links are to stay.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(next);
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Makes the file at `path` with what `content` writes.
pub fn write(
    path: &Path,
    content: impl FnOnce(&mut NewFile) -> io::Result<()>,
) -> Result<(), Fault> {
    let written =
        NewFile::create(path).and_then(|mut file| content(&mut file).and_then(|()| file.finish()));
    written.map_err(|error| Fault::io(path.display(), &error))
}

pub fn write_text(path: &Path, text: &str) -> Result<(), Fault> {
    write(path, |file| file.write_all(text.as_bytes()))
}
