//! The questions about global axioms, as a front end has them before the axioms have been read.
//!
//! The names in them are still text, since it depends on the axioms how a name is meant: in a theory
//! it is a variable or an agent, and in an ontology it may be a label or an IRI.

use std::cell::LazyCell;

use uniterp_solver::ontology::{Ontology, Syntax};
use uniterp_solver::{Axioms, Input, Logic, Question, Scope, Selection, ViewKind};

use crate::entries::with_commas;
use crate::fault::Fault;
use crate::form::{Cell, Defaults, Field, Form, Kind, Mistake, mistake};
use crate::input::Sources;
use crate::name_list::{Entry, entries, resolve};

#[derive(Clone, Debug)]
pub enum GlobalQuestion {
    Forget(Forget),
    Prove(Input),
    Sat(Input),
    /// How the `new` axioms differ, over the `kept` names or those that both have.
    Compare {
        new: Given,
        kept: Option<Vec<Entry>>,
    },
}

/// Axioms that have been read, or their text in a field.
#[derive(Clone, Debug)]
pub enum Given {
    Read(Axioms),
    Text(String),
}

#[derive(Clone, Debug, Default)]
pub struct Forget {
    pub names: Vec<Entry>,
    /// Whether the `names` stay, and all others go.
    pub are_kept: bool,
    pub approximate: Option<u16>,
    pub view: ViewKind,
    pub scope: Scope,
    /// The syntax of the view; by default mostly that of the axioms.
    pub syntax: Option<Syntax>,
}

impl Given {
    /// The axioms. If they are still text, they are read now, and messages call them by this
    /// `name`.
    pub fn read(self, name: &str, sources: &mut Sources) -> Result<Axioms, Fault> {
        match self {
            Given::Read(axioms) => Ok(axioms),
            Given::Text(text) => sources.axioms_in(name, &text),
        }
    }
}

impl Forget {
    fn of_form(form: &mut Form, defaults: &Defaults) -> Result<Self, Mistake> {
        let mut lists = (list(form, Field::Remove)?, list(form, Field::Keep)?);
        let mut scope = Scope::default();
        scope.subsets = list(form, Field::KeepSubset)?.unwrap_or_default();
        scope.branches = list(form, Field::KeepBranch)?.unwrap_or_default();
        let has_groups = scope != Scope::default();
        scope.no_individuals = flag(form, Field::NoIndividuals)?.unwrap_or(defaults.no_individuals);
        if lists == (None, None) {
            lists = (defaults.listed(Field::Remove), defaults.listed(Field::Keep));
        }
        let (names, are_kept) = match lists {
            (Some(names), None) => (names, false),
            (None, Some(names)) => (names, true),
            (None, None) if has_groups => (Vec::new(), true),
            (None, None) => return Err(mistake(Field::Remove, "'remove' or 'keep' is missing")),
            _ => return Err(mistake(Field::Keep, "there are both 'remove' and 'keep'")),
        };
        let approximate = form.word(Field::Approximate).map_err(|_| {
            mistake(
                Field::Approximate,
                format_args!("'approximate' must be one number from 0 to {}", u16::MAX),
            )
        })?;
        let view = match (flag(form, Field::Slim)?, flag(form, Field::BestEffort)?) {
            (None, None) => Ok(defaults.view),
            (slim, best_effort) => view_kind(slim == Some(true), best_effort == Some(true)),
        };
        let view = view.map_err(|cause| mistake(Field::Slim, cause))?;
        Ok(Self {
            names: entries(names),
            are_kept,
            approximate,
            view,
            scope,
            syntax: form.word(Field::To)?,
        })
    }
}

/// The kind of view that the options `slim` and `best_effort` ask for, or why they ask for none.
pub fn view_kind(slim: bool, best_effort: bool) -> Result<ViewKind, &'static str> {
    match (slim, best_effort) {
        (false, false) => Ok(ViewKind::Exact),
        (false, true) => Ok(ViewKind::BestEffort),
        (true, false) => Ok(ViewKind::Slim),
        (true, true) => Err("there are both 'slim' and 'best_effort'"),
    }
}

/// Whether `field` is true, if the form has it. Spreadsheets write that in capitals.
fn flag(form: &mut Form, field: Field) -> Result<Option<bool>, Mistake> {
    let parse = |cell: Cell| cell.text.to_lowercase().parse();
    let flag = form.take(field)?.map(parse).transpose();
    flag.map_err(|_| mistake(field, format_args!("'{field}' must be true or false")))
}

/// The names in `field`, if the form has it.
fn list(form: &mut Form, field: Field) -> Result<Option<Vec<String>>, Mistake> {
    Ok(form.take(field)?.map(|cell| cell.items.unwrap_or_else(|| with_commas(&cell.text))))
}

impl GlobalQuestion {
    /// The question of this `kind`, apart from its axioms and its logic. The fields that it has no use
    /// for stay in the form.
    pub fn of_form(kind: Kind, form: &mut Form, defaults: &Defaults) -> Result<Self, Mistake> {
        Ok(match kind {
            Kind::Forget => Self::Forget(Forget::of_form(form, defaults)?),
            Kind::Prove => Self::Prove(form.formula(Field::Formula)?),
            Kind::Sat => Self::Sat(form.formula(Field::Formula)?),
            Kind::Compare | Kind::Diff => Self::Compare {
                new: Given::Text(form.required(Field::New)?.text),
                kept: list(form, Field::Keep)?
                    .or_else(|| defaults.listed(Field::Keep))
                    .map(entries),
            },
            _ => {
                let cause = "with axioms, the question must be forget, prove, sat or compare";
                return Err(mistake(Field::Question, cause));
            }
        })
    }

    /// The library's question about `axioms`, which these `sources` have read. A message about the
    /// logic calls the place where that is named `option`.
    pub fn about(
        self,
        axioms: Axioms,
        sources: &mut Sources,
        option: &str,
    ) -> Result<Question, Fault> {
        let named = sources.logic;
        let logic = |is_ontology| logic_of(is_ontology, named, option);
        Ok(match self {
            Self::Prove(formula) => {
                Question::prove_from(logic(axioms.is_ontology())?, axioms, formula)
            }
            Self::Sat(formula) => Question::sat_with(logic(axioms.is_ontology())?, axioms, formula),
            Self::Compare { new, kept } => {
                let new = new.read("the new theory", sources)?;
                let pair = ontology(&axioms).zip(ontology(&new));
                let names =
                    pair.map(|(old, new)| LazyCell::new(move || Ontology::names_of(&[old, new])));
                let kept = kept.map(|kept| resolve(&kept, true, names, sources)).transpose()?;
                Question::compare(
                    logic(axioms.is_ontology() || new.is_ontology())?,
                    axioms,
                    new,
                    kept,
                )
            }
            Self::Forget(Forget { names, are_kept, approximate, view, scope, syntax }) => {
                let logic = logic(axioms.is_ontology())?;
                let select = if are_kept { Selection::Keep } else { Selection::Remove };
                let own = ontology(&axioms).map(|it| LazyCell::new(|| it.names()));
                let names = select(resolve(&names, are_kept, own, sources)?);
                let syntax = syntax.unwrap_or_else(|| default_syntax(&axioms, &mut sources.notes));
                Question::forget_into(logic, axioms, names, approximate.map(usize::from), syntax)
                    .with_view(view)
                    .with_scope(scope)
            }
        })
    }
}

/// The logic of a question, given the one that was `named` by this `option`. An ontology needs none.
pub fn logic_of(is_ontology: bool, named: Option<Logic>, option: &str) -> Result<Logic, Fault> {
    match (is_ontology, named) {
        (true, None | Some(Logic::K)) => Ok(Logic::K),
        (true, Some(logic)) => {
            Err(Fault::input(format!("an ontology's logic is K, not {logic}; leave out {option}")))
        }
        (false, _) => named.ok_or_else(|| {
            Fault::input(format!("{option} is required, as the input is no ontology in OWL or OBO"))
        }),
    }
}

fn ontology(axioms: &Axioms) -> Option<&Ontology> {
    if let Axioms::Ontology(ontology) = axioms { Some(ontology) } else { None }
}

/// The syntax that `axioms` were read from; but for OBO and the Manchester syntax the functional one, which
/// programs that name no syntax rely on.
fn default_syntax(axioms: &Axioms, notes: &mut Vec<String>) -> Syntax {
    let Axioms::Ontology(ontology) = axioms else { return Syntax::Text };
    let own @ (Syntax::Obo | Syntax::Manchester) = ontology.syntax() else {
        return ontology.syntax();
    };
    notes.push(format!(
        "the result is in the functional syntax; for {own}, ask for '{}'",
        own.extension()
    ));
    Syntax::Functional
}
