//! What a command is about: its formula, as an argument or in a file, and the variables that go.

use std::path::PathBuf;

use clap::Args;
use uniterp_front::fault::Fault;
use uniterp_front::input::{Format, Sources, Stream};
use uniterp_front::variables::Variables;
use uniterp_solver::{Input, Quantifier, Removal, Selection};

#[derive(Args)]
pub struct InFile {
    /// Read the formula from a file in any format of `batch`; several are taken together
    #[arg(long)]
    pub file: Option<PathBuf>,
    /// The format of that file [default: told from its content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

impl InFile {
    /// The file if there is one, and otherwise the first of the `words`, which is taken out.
    pub fn or_next(
        &self,
        words: &mut Vec<String>,
        name: Option<&str>,
        sources: &mut Sources,
    ) -> Result<Input, Fault> {
        match &self.file {
            Some(path) => sources.file(Stream::open(path)?, self.from),
            None if self.from.is_some() => Err(Fault::input("--from needs --file")),
            None => Ok(name.into_iter().fold(sources.argument(&words.remove(0))?, Input::named)),
        }
    }
}

/// The arguments of a command that takes one formula.
#[derive(Args)]
pub struct Subject {
    /// The formula; for eval and prove also a sequent, and for sat and parse a context too
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    formula: Option<String>,
    #[command(flatten)]
    pub in_file: InFile,
}

impl Subject {
    pub fn input(&self, name: Option<&str>, sources: &mut Sources) -> Result<Input, Fault> {
        self.in_file.or_next(&mut Vec::from_iter(self.formula.clone()), name, sources)
    }
}

/// The variables of a removal as they were typed.
pub struct Named {
    variables: Variables,
    are_kept: bool,
}

impl Named {
    /// The variables of `--keep`, or else those of the first of the `words`, which is taken out.
    pub fn new(keep: Option<Variables>, words: &mut Vec<String>) -> Result<Self, Fault> {
        if let Some(variables) = keep {
            return Ok(Self { variables, are_kept: true });
        }
        let variables = crate::values::variables(&words.remove(0)).map_err(Fault::input)?;
        if variables.is_empty() {
            return Err(Fault::input("no variable to remove was given"));
        }
        Ok(Self { variables, are_kept: false })
    }

    pub fn removal(&self, quantifier: Quantifier, sources: &Sources) -> Result<Removal, Fault> {
        let select = if self.are_kept { Selection::Keep } else { Selection::Remove };
        Ok(Removal::new(quantifier, select(sources.names(&self.variables)?)))
    }
}
