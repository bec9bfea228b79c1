//! What a question is about, as `uniterp._sources` hands it over.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use pyo3::prelude::*;
use uniterp::{Axioms, Input};
use uniterp_front::fault::Fault;
use uniterp_front::input::{Format, Sources, Stream, read_text};
use uniterp_front::name_list::Entry;

use crate::formula::Formula;

#[derive(FromPyObject)]
pub enum Source {
    Formula(Formula),
    Plain(String),
    Text { content: String, format: Option<String> },
    File { path: PathBuf, format: Option<String> },
    All(Vec<Source>),
}

fn format(word: Option<String>) -> Result<Option<Format>, Fault> {
    let read = |word: String| {
        Format::from_str(&word, true).map_err(|_| {
            let known = Format::value_variants().iter().filter_map(Format::to_possible_value);
            let known = Vec::from_iter(known.map(|format| format.get_name().to_owned())).join(", ");
            Fault::input(format!("'{word}' is no format; expected one of {known}"))
        })
    };
    word.map(read).transpose()
}

impl Source {
    /// The bytes of a text or a file, with their format; or else the input that it is.
    fn opened(
        self,
        sources: &mut Sources,
    ) -> Result<Result<(Stream, Option<Format>), Input>, Fault> {
        Ok(match self {
            Source::Text { content, format: word } => {
                Ok((Stream::of_text("the text", &content), format(word)?))
            }
            Source::File { path, format: word } => Ok((Stream::open(&path)?, format(word)?)),
            Source::Formula(formula) => Err(formula.0.into()),
            Source::Plain(text) => Err(text.into()),
            Source::All(parts) => {
                // An error in the third part is on line 3.
                let numbered = parts.into_iter().zip(1..).map(|(part, line)| match part {
                    Source::Plain(text) => Ok(Input::from(text).at(line, 1)),
                    other => other.input(sources),
                });
                Err(Input::all(numbered.collect::<Result<Vec<_>, _>>()?))
            }
        })
    }

    pub fn input(self, sources: &mut Sources) -> Result<Input, Fault> {
        self.opened(sources)?.map_or_else(Ok, |(stream, format)| sources.file(stream, format))
    }

    pub fn axioms(self, sources: &mut Sources, most_bytes: u64) -> Result<Axioms, Fault> {
        match self.opened(sources)? {
            Ok((stream, format)) => sources.axioms(stream, format, most_bytes),
            Err(input) => Ok(Axioms::Input(input)),
        }
    }

    /// The file or text with one name a line that this is.
    pub fn term_list(self, sources: &mut Sources, most_bytes: u64) -> Result<Entry, Fault> {
        match self {
            Source::Text { content, .. } => {
                Ok(Entry::File { name: "the text".into(), text: content })
            }
            Source::File { path, .. } => {
                let (text, warnings) = read_text(&path, most_bytes)?;
                sources.warnings.extend(warnings);
                Ok(Entry::File { name: path.display().to_string(), text })
            }
            _ => Err(Fault::input("expected a file or a text with names")),
        }
    }

    /// The file that this is, if it is one.
    pub fn path(&self) -> Option<&Path> {
        if let Source::File { path, .. } = self { Some(path) } else { None }
    }
}
