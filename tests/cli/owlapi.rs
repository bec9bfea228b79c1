//! What OWLAPI reads, and what HermiT and ELK find to follow. The benchmark report uses this file too.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::str::FromStr;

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

impl Comparison {
    /// Drops the differences that come from how OWLAPI reads the first file, which is in OBO.
    pub fn excuse_obo(&mut self) {
        // Of the `owl-axioms` it takes the axioms and not the header. It takes a URN that is imported for a
        // file's name, and declares the property that a type of synonym has as its scope.
        self.differences.retain(|line| {
            let is_of_header =
                line[1..].starts_with(" Ontology(") || line.starts_with(">  Annotation(");
            !is_of_header && !line.ends_with("urn:other)") && !line.contains("Synonym>))")
        });
    }
}

/// How many axioms `A ⊑ B` and `A ⊑ ∃r.B` ELK finds in an ontology, only there, and only in its view.
#[derive(Debug)]
pub struct Edges {
    pub found: u64,
    pub lost: u64,
    pub gained: u64,
    /// A few of those that are lost or gained.
    pub examples: Vec<String>,
}

/// The numbers in the first line of a reply.
fn numbers<T: FromStr, const N: usize>(line: &str) -> io::Result<[T; N]> {
    let numbers = Vec::from_iter(line.split(' ').filter_map(|word| word.parse().ok()));
    numbers.try_into().map_err(|_| io::Error::other(format!("Java replied {line}")))
}

impl Owlapi {
    /// Starts the process; `None` if [`JARS`] is not set.
    pub fn start() -> Option<io::Result<Self>> {
        Self::running("Owlapi.java", JARS)
    }

    /// Starts a process for [`edges`](Self::edges) and [`module`](Self::module), with the jars in the
    /// folder that the variable `jars` names. `None` if that is not set.
    pub fn with_elk(jars: &str) -> Option<io::Result<Self>> {
        Self::running("Elk.java", jars)
    }

    fn running(program: &str, jars: &str) -> Option<io::Result<Self>> {
        let jars = PathBuf::from(std::env::var_os(jars)?).join("*");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/peers").join(program);
        let mut java = Command::new("java");
        java.args(["-Xss64m", "-XX:MaxRAMPercentage=50", "-cp"]).args([jars, source]);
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

    /// The edges that ELK finds between the names that an `ontology` and its `view` share.
    pub fn edges(&mut self, ontology: &Path, view: &Path) -> io::Result<Edges> {
        let mut lines = self.ask("edges", [ontology, view])?;
        let [found, lost, gained] = numbers(&lines.remove(0))?;
        Ok(Edges { found, lost, gained, examples: lines })
    }

    /// The seconds that OWLAPI takes to load an `ontology`, to extract its module for the names of a `view`,
    /// and with ELK to classify that; and then the module's logical axioms.
    #[allow(dead_code, reason = "only the benchmark report measures")]
    pub fn module(&mut self, ontology: &Path, view: &Path) -> io::Result<[f64; 4]> {
        numbers(&self.ask("module", [ontology, view])?[0])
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
