//! The ways to write an ontology, and telling them apart.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::encoding::decode;

/// A way to write an ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Syntax {
    /// RDF/XML.
    RdfXml,
    /// OWL/XML.
    OwlXml,
    /// The functional syntax of OWL 2.
    Functional,
    /// Turtle. A file in N-Triples is read as one in Turtle, which it is.
    Turtle,
    /// The Manchester syntax.
    Manchester,
    /// OBO 1.2 and 1.4.
    Obo,
    /// uniterp's own syntax, with one formula a line. It is only written.
    Text,
    /// N-Triples.
    NTriples,
    /// OBO Graphs JSON.
    OboGraphs,
}

impl Syntax {
    /// How many bytes from the start of a file [`detect`](Self::detect) looks at.
    pub const START: usize = 1 << 18;

    /// The syntax of a file that starts with these `bytes`, if it is an ontology.
    ///
    /// ```
    /// # use uniterp_ontology::Syntax;
    /// assert_eq!(Syntax::detect(b"# pizzas\nPrefix(:=<urn:x#>)"), Some(Syntax::Functional));
    /// assert_eq!(Syntax::detect(b"<hasTopping>Cheese -> Pizza"), None);
    /// ```
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        let (text, _) = decode(&bytes[..bytes.len().min(Self::START)]);
        let is_comment =
            |line: &str| line.starts_with('#') || line.starts_with("! ") || line == "!";
        let mut lines =
            text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
        let first = lines.next()?;
        let is_followed_by = |word: &str, next: &[char]| {
            first.strip_prefix(word).is_some_and(|rest| {
                rest.trim_start().starts_with(next)
                    || rest.is_empty()
                        && lines.clone().next().is_some_and(|line| line.starts_with(next))
            })
        };
        let is_triple = || {
            let words = Vec::from_iter(first.split_whitespace().take(2));
            let is_iri =
                |word: &&str| word.starts_with('<') && word.ends_with('>') && word.contains(':');
            words.len() == 2
                && (is_iri(&words[0]) || words[0].starts_with("_:"))
                && (is_iri(&words[1]) || words[1] == "a" && first.ends_with(['.', ';']))
        };
        let upper = first.get(..7).unwrap_or_default().to_ascii_uppercase();
        Some(match () {
            _ if ["Prefix", "Ontology"].iter().any(|word| is_followed_by(word, &['('])) => {
                Syntax::Functional
            }
            _ if [
                "Prefix:",
                "Ontology:",
                "Class:",
                "ObjectProperty:",
                "DataProperty:",
                "AnnotationProperty:",
                "Individual:",
                "Datatype:",
            ]
            .iter()
            .any(|word| first.starts_with(word)) =>
            {
                Syntax::Manchester
            }
            _ if first.starts_with("@prefix") || first.starts_with("@base") || is_triple() => {
                Syntax::Turtle
            }
            _ if (upper == "PREFIX " || upper.starts_with("BASE <"))
                && first.contains('<')
                && first.contains(':') =>
            {
                Syntax::Turtle
            }
            _ if first.starts_with('{') && has_graphs(&text) => Syntax::OboGraphs,
            _ if is_obo(std::iter::once(first).chain(lines.clone())) => Syntax::Obo,
            _ if first.starts_with('<') => return xml_kind(&text),
            _ => return None,
        })
    }

    /// The syntax that a file's extension, without its dot, stands for.
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "owl" | "rdf" | "rdfs" => Syntax::RdfXml,
            "owx" => Syntax::OwlXml,
            "ofn" | "fss" => Syntax::Functional,
            "ttl" => Syntax::Turtle,
            "nt" => Syntax::NTriples,
            "omn" => Syntax::Manchester,
            "obo" => Syntax::Obo,
            "json" => Syntax::OboGraphs,
            "txt" => Syntax::Text,
            _ => return None,
        })
    }

    /// The usual extension of a file in this syntax, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Syntax::RdfXml => "owl",
            Syntax::OwlXml => "owx",
            Syntax::Functional => "ofn",
            Syntax::Turtle => "ttl",
            Syntax::NTriples => "nt",
            Syntax::Manchester => "omn",
            Syntax::Obo => "obo",
            Syntax::OboGraphs => "json",
            Syntax::Text => "txt",
        }
    }

    /// This syntax. Each can be written, so this never fails.
    pub fn writable(self) -> Result<Self, Error> {
        Ok(self)
    }

    /// Fails if a file that starts with these `bytes` is in a format for ontologies that is not read, such as
    /// JSON-LD. The error names the format.
    #[doc(hidden)]
    pub fn refuse_foreign(bytes: &[u8]) -> Result<(), Error> {
        crate::foreign::refuse(bytes)
    }
}

/// Whether the JSON `text` has a list of objects under the key `graphs`.
fn has_graphs(text: &str) -> bool {
    text.split("\"graphs\"").skip(1).any(|rest| {
        let mut signs = rest.chars().filter(|c| !c.is_whitespace());
        matches!([(); 3].map(|()| signs.next()), [Some(':'), Some('['), Some('{' | ']')])
    })
}

/// Whether these `lines` start an OBO file. The header's lines may come in any order, so they are
/// searched for one that only OBO has.
fn is_obo<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let is_telling = |line: &str| {
        let tags = ["format-version:", "data-version:", "ontology:", "default-namespace:"];
        let frame = line.split('!').next().unwrap_or_default().trim_end();
        tags.iter().any(|tag| line.starts_with(tag))
            || matches!(frame, "[Term]" | "[Typedef]" | "[Instance]")
    };
    let is_clause = |line: &str| {
        line.starts_with('!') && !line.starts_with("![")
            || line.split_once(':').is_some_and(|(tag, _)| {
                tag.starts_with(char::is_alphabetic)
                    && tag.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
            })
    };
    lines.find(|line| is_telling(line) || !is_clause(line)).is_some_and(is_telling)
}

/// Which of the XML syntaxes `text` is in, by its first element. A formula may start with a diamond
/// `<a>`, but never has a namespace.
fn xml_kind(text: &str) -> Option<Syntax> {
    let is_surely_xml =
        text.trim_start().starts_with("<?xml") || text.trim_start().starts_with("<!");
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag)) => {
                let has_namespace = tag.windows(5).any(|window| window == b"xmlns");
                let is_node = tag
                    .attributes()
                    .with_checks(false)
                    .map_while(Result::ok)
                    .any(|it| it.key.as_ref() == b"rdf:about");
                let is_owl = tag.local_name().as_ref() == b"Ontology" && !is_node;
                return (is_surely_xml || has_namespace).then_some(if is_owl {
                    Syntax::OwlXml
                } else {
                    Syntax::RdfXml
                });
            }
            Ok(quick_xml::events::Event::Eof) | Err(_) => {
                return is_surely_xml.then_some(Syntax::RdfXml);
            }
            Ok(_) => {}
        }
    }
}

impl FromStr for Syntax {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        Ok(match word.to_ascii_lowercase().as_str() {
            "rdfxml" => Syntax::RdfXml,
            "owlxml" => Syntax::OwlXml,
            "functional" => Syntax::Functional,
            "turtle" => Syntax::Turtle,
            "ntriples" => Syntax::NTriples,
            "manchester" => Syntax::Manchester,
            "obographs" => Syntax::OboGraphs,
            "text" => Syntax::Text,
            other => Self::of_extension(other)
                .ok_or_else(|| Error::Unwritable(format!("'{word}' is no syntax")))?,
        })
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Syntax::RdfXml => "RDF/XML",
            Syntax::OwlXml => "OWL/XML",
            Syntax::Functional => "the functional syntax",
            Syntax::Turtle => "Turtle",
            Syntax::Manchester => "the Manchester syntax",
            Syntax::NTriples => "N-Triples",
            Syntax::Obo => "OBO",
            Syntax::OboGraphs => "OBO Graphs JSON",
            Syntax::Text => "uniterp's syntax",
        })
    }
}
