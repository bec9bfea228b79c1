//! The formats that people have ontologies in, and that are recognised only to be refused by name.

use crate::Error;
use crate::encoding::decode;

/// The formats that are read.
pub const KNOWN: &str =
    "RDF/XML, OWL/XML, Turtle, OBO, OBO Graphs JSON, and the functional and Manchester syntaxes";

/// How many bytes from the start of a file are looked at.
const START: usize = 4096;

const UNPACK: &str = "unpack it, or compress it with gzip";
const CONVERT: &str = "convert it to Turtle or RDF/XML, as 'riot' of Apache Jena does";

/// The binary formats: the bytes that each starts with, its name, and what to do.
const BINARY: [(&[u8], &str, &str); 6] = [
    (b"BZh91AY", "compressed by bzip2", UNPACK),
    (b"\xfd7zXZ\0", "compressed by xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed by zstd", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"$HDT", "HDT", "convert it to N-Triples"),
    (b"SQLite format 3\0", "an SQLite database", "give the ontology that it was made from"),
];

fn refusal(format: &str, advice: &str) -> Error {
    Error::unreadable(format_args!("this is {format}, which cannot be read; {advice}"))
}

/// Fails if a file that starts with these `bytes` is in a format that is known, and not read.
pub fn refuse(bytes: &[u8]) -> Result<(), Error> {
    if let Some((_, format, advice)) = BINARY.iter().find(|(start, ..)| bytes.starts_with(start)) {
        return Err(refusal(format, advice));
    }
    let (text, _) = decode(&bytes[..bytes.len().min(START)]);
    let start = String::from_iter(text.split_whitespace()).to_lowercase();
    let is_json = start.starts_with("{\"") || start.starts_with("[{\"");
    let has_key = |key| is_json && start.contains(&format!("\"{key}\":"));
    let starts = |words: &[&str]| words.iter().any(|word| start.starts_with(word));
    let (format, advice) = match () {
        _ if has_key("graphs") => return Ok(()),
        _ if ["@context", "@graph", "@id"].into_iter().any(has_key) => ("JSON-LD", CONVERT),
        _ if starts(&["{\"http"]) && has_key("value") => ("RDF/JSON", CONVERT),
        _ if starts(&["graphs:-", "---graphs:-"]) => ("OBO Graphs in YAML", "convert it to JSON"),
        _ if starts(&["<"]) && start.contains("<trixxmlns") => ("TriX", CONVERT),
        _ if starts(&["<!doctypehtml", "<htmllang", "<html><head"]) => {
            ("a web page", "download the file that it shows")
        }
        _ if starts(&["versionhttps://git-lfs"]) => {
            ("a pointer of Git LFS", "get the file with 'git lfs pull'")
        }
        _ => return Ok(()),
    };
    Err(refusal(format, advice))
}

/// The `error` in reading `text` as Turtle; or if the line at fault names a graph, that format's refusal.
pub fn explained(error: Error, text: &str) -> Error {
    let Error::Unreadable { line: Some((line, column)), .. } = error else { return error };
    let line = text.lines().nth(line - 1).unwrap_or_default();
    let rest = String::from_iter(line.chars().skip(column - 1));
    let is_last_term = matches!(Vec::from_iter(rest.split_whitespace())[..], [term, "."] if term.starts_with(['<', '_']));
    match () {
        _ if rest.starts_with('{') || rest.to_lowercase().starts_with("graph ") => {
            refusal("TriG", CONVERT)
        }
        _ if is_last_term && line.starts_with(['<', '_']) && !text.contains("@prefix") => {
            refusal("N-Quads", CONVERT)
        }
        _ => error,
    }
}
