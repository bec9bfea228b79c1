//! Single questions: their inputs are read and answered off the calling thread.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use uniterp::ontology::Syntax;
use uniterp::{
    Axioms, Input, Logic, Name, Quantifier, Question, Removal, Reply, Scope, Selection, Solver,
    Strength, ViewKind,
};
use uniterp_cli::view_file;
use uniterp_front::fault::Fault;
use uniterp_front::global::{Forget, Given, GlobalQuestion, logic_of};
use uniterp_front::input::{ImportOptions, Sources, read_text};
use uniterp_front::name_list::{Entry, entries};
use uniterp_front::record::sentences;
use uniterp_front::variables::Variables;
use uniterp_front::wording::Wording;

use crate::formula::Formula;
use crate::interrupt::watched;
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
    imports: ImportOptions,
    quantifier: Option<Quantifier>,
    variables: Option<Variables>,
    are_kept: bool,
    /// The names to remove or to keep in global axioms, in place of `variables`.
    names: Option<Vec<String>>,
    /// Files and texts with more such names.
    term_lists: Vec<Source>,
    approximate: Option<u16>,
    view: ViewKind,
    scope: Scope,
    /// The file that a view goes to.
    output: Option<PathBuf>,
    /// The syntax of a view.
    syntax: Option<Syntax>,
    strength: Strength,
    sources: Sources,
}

impl Call {
    fn new(inputs: Vec<Source>, options: &Options) -> PyResult<Self> {
        let logic = options.word("logic")?;
        Ok(Self {
            inputs: inputs.into_iter(),
            settings: options.settings()?,
            logic,
            imports: options.imports()?,
            quantifier: options.word("quantifier")?,
            variables: options.variables("variables")?,
            are_kept: options.flag("are_kept")?,
            names: options.get("names")?.map(Names::entries),
            term_lists: options.get("term_lists")?.unwrap_or_default(),
            scope: options.scope()?,
            output: options.get("output")?,
            approximate: options.get("approximate")?,
            view: options.view_kind()?,
            syntax: options.word("to")?,
            strength: options.word("strength")?.unwrap_or_default(),
            sources: Sources::new(logic).worded(Wording::Keywords),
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
        self.sources.use_imports(&self.imports, most_bytes)?;
        let files = (0..N).map(|_| self.source()?.axioms(&mut self.sources, most_bytes));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        if self.imports.name_files() && !files.iter().all(Axioms::is_ontology) {
            return Err(Fault::input("imports are for an ontology"));
        }
        Ok(files.try_into().unwrap_or_else(|_| unreachable!("N were read")))
    }

    /// The names to remove or to keep in global axioms, if any list is given.
    fn listed(&mut self) -> Result<Option<Vec<Entry>>, Fault> {
        let (lists, most_bytes) = (std::mem::take(&mut self.term_lists), self.settings.max_memory);
        let lists = lists.into_iter().map(|list| list.term_list(&mut self.sources, most_bytes));
        let lists = lists.collect::<Result<Vec<_>, _>>()?;
        Ok(self.names.take().map(|names| [entries(names), lists].concat()))
    }

    fn forget(&mut self) -> Result<Question, Fault> {
        let sources =
            self.inputs.as_slice().iter().chain(&self.term_lists).filter_map(Source::path);
        let others = self.imports.files.iter().chain(&self.imports.catalog).map(PathBuf::as_path);
        let output = self.output.clone();
        if let Some(path) = &output {
            view_file::admit(path, sources.chain(others))?;
            self.syntax =
                self.syntax.map_or_else(|| view_file::syntax(path), |named| Ok(Some(named)))?;
        }
        let ([axioms], names) = (self.axioms()?, self.listed()?.unwrap_or_default());
        if let Some(path) = &output {
            view_file::admit(path, self.sources.catalogued.iter().map(PathBuf::as_path))?;
            self.syntax = self.syntax.or_else(|| view_file::fallback(path, &axioms));
        }
        let Self { are_kept, approximate, view, syntax, .. } = *self;
        let scope = self.scope.clone();
        self.about(
            axioms,
            GlobalQuestion::Forget(Forget { names, are_kept, approximate, view, scope, syntax }),
        )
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
                let ([old, new], kept) = (self.axioms()?, self.listed()?);
                return self.about(old, GlobalQuestion::Compare { new: Given::Read(new), kept });
            }
            "forget" => return self.forget(),
            _ => {}
        }
        let formula = self.input()?;
        if matches!(kind, "prove" | "sat") && self.inputs.len() > 0 {
            let [axioms] = self.axioms()?;
            let question =
                if kind == "prove" { GlobalQuestion::Prove } else { GlobalQuestion::Sat };
            return self.about(axioms, question(formula));
        }
        if let Some(list) = self.term_lists.pop()
            && let Entry::File { text, .. } =
                list.term_list(&mut self.sources, self.settings.max_memory)?
        {
            self.variables = Some(Variables::in_file(&text));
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
        let has_output = self.output.is_some();
        let present = move |reply: &Reply| {
            (describe(reply), reply.text().filter(|_| has_output).map(String::from))
        };
        let (described, text) = solver.ask_with(question, present)?;
        self.output.iter().zip(text).try_for_each(|(path, text)| view_file::write(path, &text))?;
        Ok(described)
    }

    /// Does the `work` off this thread, tells the option `progress` of it, gives the warnings about its
    /// files, and raises any fault.
    fn run<T: Send + 'static>(
        mut self,
        options: &Options,
        work: impl FnOnce(&mut Self, &Solver) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<(T, Vec<String>)> {
        let (py, watch, progress) =
            (options.0.py(), self.sources.watch.clone(), options.get::<Bound<PyAny>>("progress")?);
        let mut told = None;
        let tell = || match progress.as_ref().zip(watch.stage()) {
            Some((progress, stage)) if told.replace(stage.to_string()) != told => {
                let [done, total] = stage.parts();
                progress.call1((stage.to_string(), done, total)).map(drop)
            }
            _ => Ok(()),
        };
        let run = move |stop| {
            let solver = self.sources.watch.on(self.settings.started(&stop));
            self.sources = self.sources.within(solver.clone());
            (work(&mut self, &solver), [self.sources.notes, self.sources.warnings].concat())
        };
        let (ended, about_files) = watched(py, run, tell)?;
        warn(py, &about_files, &[])?;
        Ok((ended.map_err(|fault| exception(py, &fault))?, about_files))
    }
}

/// The axioms that all rows of a batch are about.
pub fn read_axioms(source: Source, options: &Options) -> PyResult<Axioms> {
    let read = Call::new(vec![source], options)?.run(options, |call, _| {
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
    let options = &Options(options);
    let (described, about_files) =
        Call::new(inputs, options)?.run(options, move |call, solver| call.answer(&kind, solver))?;
    let Described { json, formulas, warnings, shortfalls } = described;
    warn(py, &[], &warnings).and_then(|()| warn(py, &shortfalls, &[]))?;
    Ok((json, formulas, [about_files, sentences(&warnings), shortfalls].concat()))
}
