//! Everything that can be asked.

use serde::{Deserialize, Serialize};
use uniterp_engine::Strength;
#[cfg(feature = "ontology")]
use uniterp_ontology::Syntax;
use uniterp_syntax::{Formula, Logic, Name, Quantifier};

use crate::{Axioms, Input};

/// Something to ask a [`Solver`](crate::Solver). Each variant is made by the function of its name.
///
/// With serde it is an object with the variant's name in lower case as `kind`, and its fields.
/// Any other field is an error.
///
/// ```
/// use uniterp::{Logic, Question};
///
/// let json = r#"{"kind": "interpolate", "logic": "k", "formula": "p & q",
///                "removal": {"quantifier": "exists", "variables": {"remove": ["p"]}}}"#;
/// assert_eq!(serde_json::from_str::<Question>(json)?, Question::exists(Logic::K, &["p".parse()?], "p & q"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are the arguments of the functions below")]
pub enum Question {
    #[non_exhaustive]
    Interpolate { logic: Logic, removal: Removal, formula: Input },
    #[non_exhaustive]
    Eval { logic: Logic, formula: Input },
    #[non_exhaustive]
    Check { logic: Logic, removal: Option<Removal>, formula: Input, answer: Input },
    #[non_exhaustive]
    Prove {
        logic: Logic,
        formula: Input,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        axioms: Option<Axioms>,
    },
    #[non_exhaustive]
    Sat {
        logic: Logic,
        formula: Input,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        axioms: Option<Axioms>,
    },
    #[non_exhaustive]
    Craig {
        logic: Logic,
        premise: Input,
        conclusion: Input,
        #[serde(default)]
        strength: Strength,
    },
    #[non_exhaustive]
    Fixpoint { logic: Logic, variable: Name, formula: Input },
    #[non_exhaustive]
    Diff { logic: Logic, old: Input, new: Input, keep: Option<Vec<Name>> },
    #[non_exhaustive]
    Verify { derivation: String },
    #[non_exhaustive]
    Forget {
        logic: Logic,
        axioms: Axioms,
        names: Selection,
        approximate: Option<usize>,
        #[serde(default, skip_serializing_if = "ViewKind::is_exact")]
        view: ViewKind,
        #[serde(default, skip_serializing_if = "Scope::is_whole")]
        scope: Scope,
        #[cfg(feature = "ontology")]
        #[serde(default, skip_serializing_if = "Option::is_none")]
        syntax: Option<Syntax>,
    },
    #[non_exhaustive]
    Compare { logic: Logic, old: Axioms, new: Axioms, keep: Option<Vec<Name>> },
    #[non_exhaustive]
    Parse { logic: Logic, formula: Input },
}

/// Which variables go, and by which quantifier.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Removal {
    /// ∃ for the strongest consequence, ∀ for the weakest cause.
    pub quantifier: Quantifier,
    /// The variables that go, or those that stay.
    pub variables: Selection,
}

/// The variables that go, named directly or by those that stay.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Selection {
    /// These names go.
    Remove(Vec<Name>),
    /// All names but these go.
    Keep(Vec<Name>),
}

/// What a view promises. Each has only what follows from its input. An ontology's view also has all its
/// *edges*, the axioms `A ⊑ B` and `A ⊑ ∃r.B` between kept names, in a form that an EL reasoner can use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ViewKind {
    /// All consequences in the kept names. A limit may leave other names in.
    #[default]
    Exact,
    /// Every name goes: exactly where that is cheap, and otherwise by
    /// [weakening](crate::View::weakened_names).
    BestEffort,
    /// The untouched axioms, and just those edges that do not follow from the rest. The logic must be K.
    Slim,
}

impl ViewKind {
    fn is_exact(&self) -> bool {
        *self == Self::Exact
    }
}

/// What decides, beside a [`Selection`], which parts of an ontology a view has.
///
/// If there are `subsets` or `branches`, their classes and all object properties are kept. So are the names
/// of a [`Selection::Keep`], while those of a [`Selection::Remove`] go all the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scope {
    /// OBO subsets, such as `goslim_generic`.
    pub subsets: Vec<String>,
    /// Classes, each with those that an EL reasoner finds below it.
    pub branches: Vec<String>,
    /// Whether the individuals go, with all that is said of them.
    pub no_individuals: bool,
}

impl Scope {
    pub(crate) fn is_whole(&self) -> bool {
        *self == Self::default()
    }
}

/// What a question asks of a view.
#[derive(Clone, Copy)]
pub(crate) struct ViewTask<'a> {
    pub names: &'a Selection,
    pub approximate: Option<usize>,
    pub kind: ViewKind,
    pub scope: &'a Scope,
}

impl Selection {
    /// The names that are listed, whether they go or stay.
    pub(crate) fn names(&self) -> &[Name] {
        let (Selection::Remove(names) | Selection::Keep(names)) = self;
        names
    }
}

impl Removal {
    /// The removal of `variables` by `quantifier`.
    pub fn new(quantifier: Quantifier, variables: Selection) -> Self {
        Self { quantifier, variables }
    }

    pub(crate) fn names(&self) -> &[Name] {
        self.variables.names()
    }

    /// `formula` under the quantifiers.
    pub(crate) fn bind(&self, formula: &Formula) -> Formula {
        let removed = match &self.variables {
            Selection::Remove(names) => names,
            Selection::Keep(names) => &formula.variables_outside(names),
        };
        formula.clone().quantified(self.quantifier, removed)
    }
}

impl Question {
    /// The strongest consequence of a formula or context without `variables`.
    pub fn exists(logic: Logic, variables: &[Name], formula: impl Into<Input>) -> Self {
        let removal = Removal::new(Quantifier::Exists, Selection::Remove(variables.into()));
        Self::interpolate(logic, removal, formula)
    }

    /// The weakest formula without `variables` that implies a formula or sequent.
    pub fn forall(logic: Logic, variables: &[Name], formula: impl Into<Input>) -> Self {
        let removal = Removal::new(Quantifier::Forall, Selection::Remove(variables.into()));
        Self::interpolate(logic, removal, formula)
    }

    /// The uniform interpolant for either quantifier. The `removal` names the variables that go, or
    /// those that stay.
    pub fn interpolate(logic: Logic, removal: Removal, formula: impl Into<Input>) -> Self {
        Self::Interpolate { logic, removal, formula: formula.into() }
    }

    /// A formula or sequent without its quantifiers, simplified.
    pub fn eval(logic: Logic, formula: impl Into<Input>) -> Self {
        Self::Eval { logic, formula: formula.into() }
    }

    /// Whether `answer` is a right answer to [`interpolate`](Self::interpolate), or with no
    /// `removal` to [`eval`](Self::eval).
    pub fn check(
        logic: Logic,
        removal: Option<Removal>,
        formula: impl Into<Input>,
        answer: impl Into<Input>,
    ) -> Self {
        Self::Check { logic, removal, formula: formula.into(), answer: answer.into() }
    }

    /// Whether a formula or sequent is valid.
    pub fn prove(logic: Logic, formula: impl Into<Input>) -> Self {
        Self::Prove { logic, formula: formula.into(), axioms: None }
    }

    /// Whether a formula, context or sequent holds at some world.
    pub fn sat(logic: Logic, formula: impl Into<Input>) -> Self {
        Self::Sat { logic, formula: formula.into(), axioms: None }
    }

    /// Whether a formula or sequent holds at every world of every model of the `axioms`.
    pub fn prove_from(logic: Logic, axioms: impl Into<Axioms>, formula: impl Into<Input>) -> Self {
        Self::Prove { logic, formula: formula.into(), axioms: Some(axioms.into()) }
    }

    /// Whether a formula, context or sequent holds at some world of a model of the `axioms`.
    pub fn sat_with(logic: Logic, axioms: impl Into<Axioms>, formula: impl Into<Input>) -> Self {
        Self::Sat { logic, formula: formula.into(), axioms: Some(axioms.into()) }
    }

    /// The view of the `axioms`: what they say without some variables and agents, or for an ontology
    /// without some classes and object properties. A cycle through a removed name may leave a
    /// [helper](crate::View::helpers). If `approximate` is given, cycles are unfolded to that depth instead.
    ///
    /// ```
    /// # use uniterp::{Logic, Outcome, Question, Selection, Solver};
    /// let names = Selection::Remove(vec!["b".parse()?]);
    /// let question = Question::forget(Logic::K, "a -> b, b -> <>b", names, Some(1));
    /// let Outcome::View { view, .. } = Solver::new().ask(question)?.outcome else { unreachable!() };
    /// assert_eq!(view.theory.axioms, ["a -> <><>T".parse()?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn forget(
        logic: Logic,
        axioms: impl Into<Axioms>,
        names: Selection,
        approximate: Option<usize>,
    ) -> Self {
        Self::Forget {
            logic,
            axioms: axioms.into(),
            names,
            approximate,
            view: ViewKind::Exact,
            scope: Scope::default(),
            #[cfg(feature = "ontology")]
            syntax: None,
        }
    }

    /// Like [`forget`](Self::forget), but the view also comes as the [text](crate::Reply::text) of a
    /// file in `syntax`. The limits and a check then cover that text too.
    ///
    /// ```
    /// # use uniterp::{Logic, Question, Selection, Solver, ontology::Syntax};
    /// let names = Selection::Remove(vec!["p".parse()?]);
    /// let question = Question::forget_into(Logic::K, "a -> <>p, p -> b", names, None, Syntax::Text);
    /// assert_eq!(Solver::new().ask(question)?.text(), Some("a -> <>b\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "ontology")]
    pub fn forget_into(
        logic: Logic,
        axioms: impl Into<Axioms>,
        names: Selection,
        approximate: Option<usize>,
        syntax: Syntax,
    ) -> Self {
        let (axioms, view, scope) = (axioms.into(), ViewKind::Exact, Scope::default());
        Self::Forget { logic, axioms, names, approximate, view, scope, syntax: Some(syntax) }
    }

    /// This question, asking for a view of this `kind`. One that asks for no view stays as it is.
    ///
    /// ```
    /// # use uniterp::{Logic, Outcome, Question, Selection, Solver, ViewKind};
    /// let names = Selection::Remove(vec!["p".parse()?]);
    /// let question = Question::forget(Logic::K, "a -> <r>p, p -> b & <r>c", names, None);
    /// let reply = Solver::new().ask(question.with_view(ViewKind::Slim))?;
    /// let Outcome::View { view, exact, .. } = reply.outcome else { unreachable!() };
    /// assert_eq!((view.theory.axioms, exact), (vec!["a -> <r>b".parse()?], false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_view(mut self, kind: ViewKind) -> Self {
        if let Self::Forget { view, .. } = &mut self {
            *view = kind;
        }
        self
    }

    /// This question, asking for a view of an ontology with this `scope`. One that asks for no view stays as
    /// it is.
    ///
    /// ```
    /// # use uniterp::ontology::{Ontology, Syntax};
    /// # use uniterp::{Logic, Question, Scope, Selection, Solver};
    /// let ontology = Ontology::read(b"[Term]\nid: C\nis_a: B\n[Term]\nid: B\nis_a: A")?;
    /// let mut scope = Scope::default();
    /// scope.branches.push("B".into());
    /// let question = Question::forget_into(Logic::K, ontology, Selection::Keep(vec![]), None, Syntax::Text);
    /// assert_eq!(Solver::new().ask(question.with_scope(scope))?.text(), Some("C -> B\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_scope(mut self, scope: Scope) -> Self {
        if let Self::Forget { scope: own, .. } = &mut self {
            *own = scope;
        }
        self
    }

    /// Like [`diff`](Self::diff), for axioms that hold at every world. Agents are among the names.
    pub fn compare(
        logic: Logic,
        old: impl Into<Axioms>,
        new: impl Into<Axioms>,
        keep: Option<Vec<Name>>,
    ) -> Self {
        Self::Compare { logic, old: old.into(), new: new.into(), keep }
    }

    /// The smaller of the strongest and the weakest Craig interpolant.
    pub fn craig(logic: Logic, premise: impl Into<Input>, conclusion: impl Into<Input>) -> Self {
        Self::craig_of_strength(logic, premise, conclusion, Strength::Smaller)
    }

    /// The Craig interpolant of this `strength`.
    pub fn craig_of_strength(
        logic: Logic,
        premise: impl Into<Input>,
        conclusion: impl Into<Input>,
        strength: Strength,
    ) -> Self {
        Self::Craig { logic, premise: premise.into(), conclusion: conclusion.into(), strength }
    }

    /// The formula H without `variable` such that `H ↔ formula[H/variable]`, in GL, iSL or KM.
    pub fn fixpoint(logic: Logic, variable: Name, formula: impl Into<Input>) -> Self {
        Self::Fixpoint { logic, variable, formula: formula.into() }
    }

    /// How the consequences of two theories differ over `keep`, or over the variables they share.
    pub fn diff(
        logic: Logic,
        old: impl Into<Input>,
        new: impl Into<Input>,
        keep: Option<Vec<Name>>,
    ) -> Self {
        Self::Diff { logic, old: old.into(), new: new.into(), keep }
    }

    /// Whether the kernel accepts a stored certificate, or a derivation, which may stand in a record.
    pub fn verify(derivation: impl Into<String>) -> Self {
        Self::Verify { derivation: derivation.into() }
    }

    /// How a formula, context or sequent is read.
    pub fn parse(logic: Logic, formula: impl Into<Input>) -> Self {
        Self::Parse { logic, formula: formula.into() }
    }

    /// The length of the question's inputs, in bytes or symbols.
    pub(crate) fn length(&self) -> u64 {
        match self {
            Self::Interpolate { formula, .. }
            | Self::Eval { formula, .. }
            | Self::Fixpoint { formula, .. }
            | Self::Parse { formula, .. } => formula.length(),
            Self::Check { formula: a, answer: b, .. }
            | Self::Craig { premise: a, conclusion: b, .. }
            | Self::Diff { old: a, new: b, .. } => a.length().saturating_add(b.length()),
            Self::Prove { formula, axioms, .. } | Self::Sat { formula, axioms, .. } => {
                formula.length().saturating_add(axioms.as_ref().map_or(0, Axioms::length))
            }
            Self::Forget { axioms, .. } => axioms.length(),
            Self::Compare { old, new, .. } => old.length().saturating_add(new.length()),
            Self::Verify { derivation } => derivation.len() as u64,
        }
    }
}
