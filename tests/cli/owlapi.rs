//! What OWLAPI reads, and what HermiT finds to follow. The benchmark report uses this file too.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

/// The variable that names a folder with the jars of OWLAPI 4.5 and HermiT.
pub const JARS: &str = "UNITERP_OWLAPI";

/// A Java process that answers one request after another.
pub struct Owlapi {
    process: Child,
    replies: BufReader<ChildStdout>,
}

/// How the statements that OWLAPI reads in two files differ.
#[derive(Debug)]
pub struct Comparison {
    /// How many statements OWLAPI reads in the first file.
    pub statements: usize,
    /// The statements of just one file, each after `<` for the first or `>` for the second.
    pub differences: Vec<String>,
}

impl Owlapi {
    /// Starts the process; `None` if [`JARS`] is not set.
    pub fn start() -> Option<io::Result<Self>> {
        let jars = PathBuf::from(std::env::var_os(JARS)?).join("*");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/peers/Owlapi.java");
        let mut java = Command::new("java");
        java.args(["-Xss64m", "-cp"]).args([jars, source]);
        let process =
            java.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        Some(process.map(|mut process| {
            let replies = BufReader::new(process.stdout.take().expect("it is piped"));
            Self { process, replies }
        }))
    }

    /// The lines of the reply. The error is Java's, such as that a file cannot be read.
    fn ask(&mut self, request: &str, files: [&Path; 2]) -> io::Result<Vec<String>> {
        let input = self.process.stdin.as_mut().expect("it is piped");
        writeln!(input, "{request}\t{}\t{}", files[0].display(), files[1].display())?;
        let lines = (&mut self.replies).lines();
        let lines: Vec<String> = lines
            .take_while(|line| !matches!(line.as_deref(), Ok("")))
            .collect::<io::Result<_>>()?;
        match lines.first() {
            Some(first) if first.starts_with('!') => Err(io::Error::other(first.clone())),
            Some(_) => Ok(lines),
            None => Err(io::Error::other("Java has ended")),
        }
    }

    /// Compares what OWLAPI reads in two files. The syntax of each is told by its extension.
    pub fn compare(&mut self, first: &Path, second: &Path) -> io::Result<Comparison> {
        let mut lines = self.ask("compare", [first, second])?;
        let statements = lines.remove(0)[2..].parse().map_err(io::Error::other)?;
        Ok(Comparison { statements, differences: lines })
    }

    /// Has OWLAPI write the ontology of one file to another.
    pub fn convert(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        self.ask("convert", [from, to]).map(drop)
    }

    /// Whether HermiT finds that the logical axioms of `conclusions` follow from `premises`.
    pub fn entails(&mut self, premises: &Path, conclusions: &Path) -> io::Result<bool> {
        Ok(self.ask("entails", [premises, conclusions])?[0] == "yes")
    }
}

impl Drop for Owlapi {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
