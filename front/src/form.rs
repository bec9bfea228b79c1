//! A question as named texts, which is how a batch's rows and the server's requests put it.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use uniterp_solver::syntax::problems::DimacsOutline;

use clap::ValueEnum;
use uniterp_solver::{
    Dialect, Input, Logic, Name, Quantifier, Question, Removal, Role, Selection, ViewKind,
};

use crate::variables::Variables;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Formula,
    Id,
    Logic,
    Quantifier,
    Variables,
    Question,
    Keep,
    Exists,
    Forall,
    Answer,
    Conclusion,
    Strength,
    New,
    Derivation,
    Theory,
    Remove,
    Approximate,
    To,
    Slim,
    BestEffort,
    KeepSubset,
    KeepBranch,
    NoIndividuals,
}

impl Field {
    /// Each field with its name, in the order of the enum.
    pub const ALL: [(Field, &str); 23] = [
        (Field::Formula, "formula"),
        (Field::Id, "id"),
        (Field::Logic, "logic"),
        (Field::Quantifier, "quantifier"),
        (Field::Variables, "variables"),
        (Field::Question, "question"),
        (Field::Keep, "keep"),
        (Field::Exists, "exists"),
        (Field::Forall, "forall"),
        (Field::Answer, "answer"),
        (Field::Conclusion, "conclusion"),
        (Field::Strength, "strength"),
        (Field::New, "new"),
        (Field::Derivation, "derivation"),
        (Field::Theory, "theory"),
        (Field::Remove, "remove"),
        (Field::Approximate, "approximate"),
        (Field::To, "to"),
        (Field::Slim, "slim"),
        (Field::BestEffort, "best_effort"),
        (Field::KeepSubset, "keep_subset"),
        (Field::KeepBranch, "keep_branch"),
        (Field::NoIndividuals, "no_individuals"),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|known| known.1 == name).map(|known| known.0)
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Whether every row reads this field. Two columns for any other field matter only to a row
    /// that needs it.
    pub fn is_basic(self) -> bool {
        self as usize <= Field::Variables as usize
    }

    /// Whether only a question about global axioms reads this field. To any other question it is
    /// one more unknown column.
    pub fn is_global(self) -> bool {
        self as usize >= Field::Theory as usize
    }

    /// Whether this field holds names, which JSON may give as a list.
    pub fn is_list(self) -> bool {
        matches!(
            self,
            Field::Variables
                | Field::Keep
                | Field::Exists
                | Field::Forall
                | Field::Remove
                | Field::KeepSubset
                | Field::KeepBranch
        )
    }

    /// Whether an empty list in this field says something: to keep nothing, or to remove nothing.
    pub fn may_be_empty(self) -> bool {
        matches!(self, Field::Keep | Field::Remove)
    }

    pub fn of(role: Role) -> Self {
        match role {
            Role::Answer => Field::Answer,
            Role::Conclusion => Field::Conclusion,
            Role::New => Field::New,
            Role::Axioms => Field::Theory,
            _ => Field::Formula,
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What a form asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    Interpolate,
    Exists,
    Forall,
    Eval,
    Check,
    Prove,
    Sat,
    Craig,
    Fixpoint,
    Diff,
    Verify,
    Parse,
    Forget,
    Compare,
}

/// A text, and where in its file it starts.
#[derive(Clone, Debug)]
pub struct Cell {
    pub text: String,
    pub line: usize,
    pub column: usize,
    /// The items of a list that was given as one. A label among them may have commas.
    pub items: Option<Vec<String>>,
}

impl Cell {
    pub fn at(text: String, line: usize, column: usize) -> Self {
        Self { text, line, column, items: None }
    }
}

/// Why a form is no question.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Mistake {
    pub field: Field,
    cause: String,
}

pub(crate) fn mistake(field: Field, cause: impl ToString) -> Mistake {
    Mistake { field, cause: cause.to_string() }
}

/// What stands for the fields that a form leaves out.
#[derive(Clone, Debug, Default)]
pub struct Defaults {
    pub logic: Option<Logic>,
    quantifier: Option<Quantifier>,
    removed: Option<Variables>,
    kept: Option<Variables>,
    fixpoint: Option<Name>,
    /// The kind of view for the forms that ask for none.
    pub view: ViewKind,
    /// Whether a view is without individuals, for the forms that do not say.
    pub no_individuals: bool,
}

impl Defaults {
    /// The defaults from a batch's options. At most one of the three lists is given, and to keep is
    /// to remove by ∃.
    pub fn new(
        logic: Option<Logic>,
        [exists, forall, kept]: [Option<Variables>; 3],
        fixpoint: Option<Name>,
    ) -> Self {
        let quantifier = if forall.is_some() { Quantifier::Forall } else { Quantifier::Exists };
        let removed = exists.or(forall);
        let quantifier = (removed.is_some() || kept.is_some()).then_some(quantifier);
        Self { logic, quantifier, removed, kept, fixpoint, ..Self::default() }
    }

    /// The names that the options give for the field `keep`, or for `remove`. To forget is to remove by ∃.
    pub(crate) fn listed(&self, field: Field) -> Option<Vec<String>> {
        let list = if field == Field::Keep { &self.kept } else { &self.removed };
        let list = list.as_ref().filter(|_| self.quantifier == Some(Quantifier::Exists))?;
        Some(list.unresolved().ok()?.iter().map(|name| name.as_str().to_owned()).collect())
    }
}

/// The fields that are filled in. Each is taken out as it is read, so what is left was ignored.
#[derive(Clone, Debug, Default)]
pub struct Form {
    pub cells: Vec<(Field, Cell)>,
    /// The dialect of the text in the field `formula`.
    pub dialect: Dialect,
    /// What that text says of its variables, if it is DIMACS.
    pub outline: Option<Arc<DimacsOutline>>,
}

impl Form {
    pub fn has(&self, field: Field) -> bool {
        self.fields().any(|other| other == field)
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.cells.iter().map(|(field, _)| *field)
    }

    /// The text of `field`, which stays in the form.
    pub fn text(&self, field: Field) -> Option<&str> {
        self.cells.iter().find(|(other, _)| *other == field).map(|(_, cell)| cell.text.as_str())
    }

    pub fn take(&mut self, field: Field) -> Result<Option<Cell>, Mistake> {
        let position = self.fields().position(|other| other == field);
        let cell = position.map(|position| self.cells.remove(position).1);
        if self.has(field) {
            Err(mistake(field, format_args!("'{field}' is given twice")))
        } else {
            Ok(cell)
        }
    }

    pub fn word<T: FromStr<Err: ToString>>(&mut self, field: Field) -> Result<Option<T>, Mistake> {
        self.take(field)?
            .map(|cell| cell.text.parse().map_err(|error| mistake(field, error)))
            .transpose()
    }

    pub(crate) fn required(&mut self, field: Field) -> Result<Cell, Mistake> {
        self.take(field)?.ok_or_else(|| mistake(field, format_args!("'{field}' is missing")))
    }

    /// The formula in `field`, which is in the `usual` dialect unless the file has its own.
    pub(crate) fn input(&mut self, field: Field, usual: Dialect) -> Result<Input, Mistake> {
        let own = field == Field::Formula && self.dialect != Dialect::Plain;
        let Cell { text, line, column, .. } = self.required(field)?;
        Ok(Input::new(text, if own { self.dialect } else { usual }).at(line, column))
    }

    pub(crate) fn formula(&mut self, field: Field) -> Result<Input, Mistake> {
        self.input(field, Dialect::Plain)
    }

    fn resolved(
        &self,
        field: Field,
        names: Option<&Variables>,
    ) -> Result<Option<Vec<Name>>, Mistake> {
        let names = names.map(|names| names.names(self.outline.as_slice())).transpose();
        names.map_err(|error| mistake(field, error))
    }

    fn list(&mut self, field: Field) -> Result<Option<Variables>, Mistake> {
        Ok(self.take(field)?.map(|cell| Variables::Text(cell.text)))
    }

    fn names(&mut self, field: Field) -> Result<Option<Vec<Name>>, Mistake> {
        let names = self.list(field)?;
        self.resolved(field, names.as_ref())
    }

    /// The quantifier and variables of the field `exists` or `forall`, unless other fields say what
    /// goes.
    fn named_removal(
        &mut self,
        defaults: &Defaults,
    ) -> Result<Option<(Quantifier, Vec<Name>)>, Mistake> {
        let fields = [(Field::Exists, Quantifier::Exists), (Field::Forall, Quantifier::Forall)];
        let mut given = fields.into_iter().filter(|(field, _)| self.has(*field));
        let (Some((field, quantifier)), second) = (given.next(), given.next()) else {
            return Ok(None);
        };
        if self.has(Field::Variables) || self.has(Field::Keep) {
            return Ok(None);
        }
        let mut rest = self.clone();
        let names = match second {
            None => rest.names(field),
            Some(_) => Err(mistake(
                field,
                "there are both 'exists' and 'forall'; write the quantifiers in the formula",
            )),
        };
        match names {
            // Such columns may hold the known answers to the question of the options.
            Err(_) if defaults.quantifier.is_some() => Ok(None),
            names => {
                *self = rest;
                Ok(names?.map(|names| (quantifier, names)))
            }
        }
    }

    fn removal(
        &mut self,
        implied: Option<Quantifier>,
        formula: &Input,
        defaults: &Defaults,
    ) -> Result<Option<Removal>, Mistake> {
        let (named, removed) = self.named_removal(defaults)?.unzip();
        let quantifiers = [self.word(Field::Quantifier)?, named, implied];
        let stated = quantifiers.into_iter().flatten().next();
        if quantifiers.into_iter().flatten().any(|other| Some(other) != stated) {
            return Err(mistake(Field::Quantifier, "the quantifier is not that of the question"));
        }
        let removed = removed.or(self.names(Field::Variables)?).filter(|names| !names.is_empty());
        let variables = if let Some(removed) = removed {
            Some(Selection::Remove(removed))
        } else if let Some(kept) = self.kept(defaults)? {
            Some(Selection::Keep(kept))
        } else {
            self.resolved(Field::Variables, defaults.removed.as_ref())?.map(Selection::Remove)
        };
        let usual = matches!(variables, Some(Selection::Keep(_))).then_some(Quantifier::Exists);
        match (stated.or(defaults.quantifier).or(usual), variables) {
            (Some(quantifier), Some(variables)) => Ok(Some(Removal::new(quantifier, variables))),
            (None, None) => Ok(None),
            (Some(quantifier), None) => match formula.shown_variables() {
                Some(shown) if quantifier == Quantifier::Exists => {
                    Ok(Some(Removal::new(quantifier, Selection::Keep(shown))))
                }
                _ => Err(mistake(Field::Variables, "there is a quantifier but no variables")),
            },
            (None, Some(_)) => {
                Err(mistake(Field::Quantifier, "there are variables but no quantifier"))
            }
        }
    }

    fn kept(&mut self, defaults: &Defaults) -> Result<Option<Vec<Name>>, Mistake> {
        let own = self.list(Field::Keep)?;
        self.resolved(Field::Keep, own.as_ref().or(defaults.kept.as_ref()))
    }

    fn fixpoint_variable(&mut self, defaults: &Defaults) -> Result<Name, Mistake> {
        let names =
            self.names(Field::Variables)?.unwrap_or(Vec::from_iter(defaults.fixpoint.clone()));
        let one = <[Name; 1]>::try_from(names).map(|[name]| name);
        one.map_err(|_| mistake(Field::Variables, "a fixed point needs one name in 'variables'"))
    }

    /// The question of this `kind`, which has no global axioms. The fields that it has no use for stay in the form.
    pub fn question(&mut self, kind: Kind, defaults: &Defaults) -> Result<Question, Mistake> {
        if kind == Kind::Verify {
            return Ok(Question::verify(self.required(Field::Derivation)?.text));
        }
        let logic = self.word(Field::Logic)?.or(defaults.logic);
        let logic = logic.ok_or_else(|| mistake(Field::Logic, "no logic is named"))?;
        let implied = match kind {
            Kind::Exists => Some(Quantifier::Exists),
            Kind::Forall => Some(Quantifier::Forall),
            _ => None,
        };
        let formula = self.input(
            Field::Formula,
            if kind == Kind::Diff { Dialect::Theory } else { Dialect::Plain },
        )?;
        Ok(match kind {
            Kind::Interpolate | Kind::Exists | Kind::Forall => {
                match self.removal(implied, &formula, defaults)? {
                    Some(removal) => Question::interpolate(logic, removal, formula),
                    None => Question::eval(logic, formula),
                }
            }
            Kind::Eval => Question::eval(logic, formula),
            Kind::Check => Question::check(
                logic,
                self.removal(None, &formula, defaults)?,
                formula,
                self.formula(Field::Answer)?,
            ),
            Kind::Prove => Question::prove(logic, formula),
            Kind::Sat => Question::sat(logic, formula),
            Kind::Craig => {
                let strength = self.word(Field::Strength)?.unwrap_or_default();
                Question::craig_of_strength(
                    logic,
                    formula,
                    self.formula(Field::Conclusion)?,
                    strength,
                )
            }
            Kind::Fixpoint => Question::fixpoint(logic, self.fixpoint_variable(defaults)?, formula),
            Kind::Diff => {
                let kept = self.kept(defaults)?;
                Question::diff(logic, formula, self.input(Field::New, Dialect::Theory)?, kept)
            }
            Kind::Forget | Kind::Compare => {
                return Err(mistake(Field::Theory, "'theory' is missing"));
            }
            Kind::Parse | Kind::Verify => Question::parse(logic, formula),
        })
    }
}
