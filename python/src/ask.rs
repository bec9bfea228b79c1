//! Single questions: their inputs are read and answered off the calling thread.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use uniterp::ontology::Syntax;
use uniterp::{
    Axioms, Input, Logic, Name, Quantifier, Question, Removal, Selection, Solver, Strength,
    ViewKind,
};
use uniterp_front::fault::Fault;
use uniterp_front::global::{Forget, Given, GlobalQuestion, logic_of};
use uniterp_front::input::{Sources, read_text};
use uniterp_front::record::sentences;
use uniterp_front::variables::Variables;

use crate::formula::Formula;
use crate::interrupt::interruptible;
use crate::options::{Names, Options, Settings};
use crate::reply::{Described, describe};
use crate::source::Source;
use crate::trouble::{exception, warn};

const LOGIC_OPTION: &str = "the option logic";

/// The reply's JSON, its formulas, and its warnings, which have been given already.
type Answered = (String, Vec<Formula>, Vec<String>);

/// All that a call says, apart from Python's objects.
struct Call {
    inputs: std::vec::IntoIter<Source>,
    settings: Settings,
    logic: Option<Logic>,
    imports: Vec<PathBuf>,
    quantifier: Option<Quantifier>,
    variables: Option<Variables>,
    are_kept: bool,
    /// The names to remove or to keep in global axioms, in place of `variables`.
    names: Option<Vec<String>>,
    approximate: Option<u16>,
    view: ViewKind,
    /// The syntax of a view.
    syntax: Option<Syntax>,
    strength: Strength,
    sources: Sources,
}

impl Call {
    fn new(inputs: Vec<Source>, options: &Options) -> PyResult<Self> {
        let logic = options.word("logic")?;
        let mut sources = Sources::new(logic);
        sources.ignore_imports(options.flag("ignore_imports")?);
        Ok(Self {
            inputs: inputs.into_iter(),
            settings: options.settings()?,
            logic,
            imports: options.get("imports")?.unwrap_or_default(),
            quantifier: options.word("quantifier")?,
            variables: options.variables("variables")?,
            are_kept: options.flag("are_kept")?,
            names: options.get("names")?.map(Names::entries),
            approximate: options.get("approximate")?,
            view: options.view_kind()?,
            syntax: options.word("to")?,
            strength: options.word("strength")?.unwrap_or_default(),
            sources,
        })
    }

    fn source(&mut self) -> Result<Source, Fault> {
        self.inputs.next().ok_or_else(|| Fault::input("an input is missing"))
    }

    fn input(&mut self) -> Result<Input, Fault> {
        self.source()?.input(&mut self.sources)
    }

    /// The next inputs as global axioms.
    fn axioms<const N: usize>(&mut self) -> Result<[Axioms; N], Fault> {
        let most_bytes = self.settings.max_memory;
        let imports = self.sources.imports(&self.imports, most_bytes)?;
        let files = (0..N).map(|_| self.source()?.axioms(&mut self.sources, &imports, most_bytes));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        Ok(files.try_into().unwrap_or_else(|_| unreachable!("N were read")))
    }

    fn about(&mut self, axioms: Axioms, question: GlobalQuestion) -> Result<Question, Fault> {
        question.about(axioms, &mut self.sources, LOGIC_OPTION)
    }

    fn variables(&self) -> Result<Option<Vec<Name>>, Fault> {
        self.variables.as_ref().map(|variables| self.sources.names(variables)).transpose()
    }

    fn removal(&self, formula: &Input) -> Result<Option<Removal>, Fault> {
        let Some(quantifier) = self.quantifier else { return Ok(None) };
        let variables = match self.variables()?.unwrap_or_default() {
            kept if self.are_kept => Selection::Keep(kept),
            none if none.is_empty() => {
                let shown = formula.shown_variables().filter(|_| self.variables.is_none());
                Selection::Keep(
                    shown.ok_or_else(|| Fault::input("no variable to remove was given"))?,
                )
            }
            removed => Selection::Remove(removed),
        };
        Ok(Some(Removal::new(quantifier, variables)))
    }

    fn stored(&mut self) -> Result<String, Fault> {
        match self.source()? {
            Source::Plain(text) => Ok(text),
            Source::File { path, .. } => {
                let (text, warnings) = read_text(&path, self.settings.max_memory)?;
                self.sources.warnings.extend(warnings);
                Ok(text)
            }
            _ => Err(Fault::input("expected a certificate or a derivation")),
        }
    }

    fn question(&mut self, kind: &str) -> Result<Question, Fault> {
        match kind {
            "verify" => return self.stored().map(Question::verify),
            "compare" => {
                let ([old, new], kept) = (self.axioms()?, self.names.take());
                return self.about(old, GlobalQuestion::Compare { new: Given::Read(new), kept });
            }
            "forget" => {
                let ([axioms], names) = (self.axioms()?, self.names.take().unwrap_or_default());
                let Self { are_kept, approximate, view, syntax, .. } = *self;
                return self.about(
                    axioms,
                    GlobalQuestion::Forget(Forget { names, are_kept, approximate, view, syntax }),
                );
            }
            _ => {}
        }
        let formula = self.input()?;
        if matches!(kind, "prove" | "sat") && self.inputs.len() > 0 {
            let [axioms] = self.axioms()?;
            let question =
                if kind == "prove" { GlobalQuestion::Prove } else { GlobalQuestion::Sat };
            return self.about(axioms, question(formula));
        }
        let logic = self.logic.ok_or_else(|| Fault::input("the option logic is required"))?;
        Ok(match kind {
            "interpolate" => match self.removal(&formula)? {
                Some(removal) => Question::interpolate(logic, removal, formula),
                None => Question::eval(logic, formula),
            },
            "check" => Question::check(logic, self.removal(&formula)?, formula, self.input()?),
            "prove" => Question::prove(logic, formula),
            "sat" => Question::sat(logic, formula),
            "craig" => Question::craig_of_strength(logic, formula, self.input()?, self.strength),
            "fixpoint" => match self.variables()?.as_deref() {
                Some([variable]) => Question::fixpoint(logic, variable.clone(), formula),
                _ => return Err(Fault::input("a fixed point needs one variable")),
            },
            "diff" => Question::diff(logic, formula, self.input()?, self.variables()?),
            "parse" => Question::parse(logic, formula),
            _ => return Err(Fault::input(format!("'{kind}' is no question"))),
        })
    }

    fn answer(&mut self, kind: &str, solver: &Solver) -> Result<Described, Fault> {
        let question = self.question(kind)?;
        Fault::if_strict(self.settings.strict, &self.sources.warnings)?;
        Ok(solver.ask_with(question, describe)?)
    }

    /// Does the `work` off this thread, gives the warnings about its files, and raises any fault.
    fn run<T: Send + 'static>(
        mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut Self, &Solver) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<(T, Vec<String>)> {
        let (ended, about_files) = interruptible(py, move |stop| {
            let solver = self.settings.started(&stop);
            self.sources = self.sources.within(solver.clone());
            (work(&mut self, &solver), [self.sources.notes, self.sources.warnings].concat())
        })?;
        warn(py, &about_files, &[])?;
        Ok((ended.map_err(|fault| exception(py, &fault))?, about_files))
    }
}

/// The axioms that all rows of a batch are about.
pub fn read_axioms(source: Source, options: &Options) -> PyResult<Axioms> {
    let read = Call::new(vec![source], options)?.run(options.0.py(), |call, _| {
        let [axioms] = call.axioms()?;
        if axioms.is_ontology() {
            logic_of(true, call.logic, LOGIC_OPTION)?;
        }
        Fault::if_strict(call.settings.strict, &call.sources.warnings).map(|()| axioms)
    });
    read.map(|(axioms, _)| axioms)
}

#[pyfunction]
pub fn ask(kind: String, inputs: Vec<Source>, options: Bound<'_, PyDict>) -> PyResult<Answered> {
    let py = options.py();
    let (described, about_files) = Call::new(inputs, &Options(options))?
        .run(py, move |call, solver| call.answer(&kind, solver))?;
    let Described { json, formulas, warnings, shortfalls } = described;
    warn(py, &[], &warnings).and_then(|()| warn(py, &shortfalls, &[]))?;
    Ok((json, formulas, [about_files, sentences(&warnings), shortfalls].concat()))
}
