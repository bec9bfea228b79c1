//! Formulas as immutable terms that share their parts.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};
use smallvec::SmallVec;

use crate::{Name, UnknownWord};

/// A formula. Cloning is cheap, and equality is structural.
///
/// ```
/// use uniterp_syntax::Formula;
///
/// let p: Formula = "p".parse()?;
/// assert_eq!(p.clone().boxed().implies(!p), "[]p -> ~p".parse()?);
/// # Ok::<(), uniterp_syntax::ParseError>(())
/// ```
#[derive(Clone)]
pub struct Formula(Arc<Node>);

struct Node {
    kind: Kind,
    hash: u64,
    symbols: u64,
}

/// Whose box it is: `None` for the plain `[]`, a name for `[a]`.
pub type Agent = Option<Name>;

/// The outermost operator of a formula, with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// ⊤.
    True,
    /// ⊥.
    False,
    /// A propositional variable.
    Var(Name),
    /// Negation.
    Not(Formula),
    /// A binary connective.
    Binary(Connective, Formula, Formula),
    /// A box or diamond.
    Modal(Modality, Agent, Formula),
    /// A propositional quantifier.
    Quantified(Quantifier, Name, Formula),
}

/// A binary connective, listed from the tightest binding to the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Connective {
    /// ∧.
    And,
    /// ∨.
    Or,
    /// →.
    Implies,
    /// ↔.
    Iff,
}

/// A modal operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modality {
    /// □.
    Box,
    /// ◇, which in every logic means ¬□¬.
    Diamond,
}

/// A propositional quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// ∃p φ, the strongest consequence of φ without p.
    Exists,
    /// ∀p φ, the weakest formula without p that implies φ.
    Forall,
}

impl Formula {
    /// The formula with this outermost operator.
    pub fn new(kind: Kind) -> Self {
        let mut hasher = FxHasher::default();
        kind.hash(&mut hasher);
        let symbols = kind.operands().fold(1, |sum: u64, part| sum.saturating_add(part.0.symbols));
        Self(Arc::new(Node { kind, hash: hasher.finish(), symbols }))
    }

    /// ⊤ or ⊥.
    pub fn constant(value: bool) -> Self {
        Self::new(if value { Kind::True } else { Kind::False })
    }

    /// A variable.
    pub fn var(name: Name) -> Self {
        Self::new(Kind::Var(name))
    }

    /// `self ∧ other`.
    pub fn and(self, other: Self) -> Self {
        Self::new(Kind::Binary(Connective::And, self, other))
    }

    /// `self ∨ other`.
    pub fn or(self, other: Self) -> Self {
        Self::new(Kind::Binary(Connective::Or, self, other))
    }

    /// `self → other`.
    pub fn implies(self, other: Self) -> Self {
        Self::new(Kind::Binary(Connective::Implies, self, other))
    }

    /// `self ↔ other`.
    pub fn iff(self, other: Self) -> Self {
        Self::new(Kind::Binary(Connective::Iff, self, other))
    }

    /// `□self`.
    pub fn boxed(self) -> Self {
        self.modal(Modality::Box, None)
    }

    /// `self` under an agent's box or diamond.
    pub fn modal(self, modality: Modality, agent: Agent) -> Self {
        Self::new(Kind::Modal(modality, agent, self))
    }

    /// `self` under a quantifier for each of `variables`, the first outermost.
    pub fn quantified(self, quantifier: Quantifier, variables: &[Name]) -> Self {
        let bind = |body, name: &Name| Self::new(Kind::Quantified(quantifier, name.clone(), body));
        variables.iter().rev().fold(self, bind)
    }

    /// The conjunction of `parts`; ⊤ if there are none.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().reduce(Self::and).unwrap_or_else(|| Self::constant(true))
    }

    /// The disjunction of `parts`; ⊥ if there are none.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().reduce(Self::or).unwrap_or_else(|| Self::constant(false))
    }

    /// The outermost operator and its operands.
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// How many symbols are written when no part is named, up to `u64::MAX`. Each symbol is a place
    /// for [`changed_at`](Self::changed_at).
    pub fn places(&self) -> u64 {
        self.0.symbols
    }

    /// Identifies this very node, for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether a traversal could meet this node twice.
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}

impl Kind {
    /// The operands, left to right.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Formula> {
        let pair = match self {
            Kind::True | Kind::False | Kind::Var(_) => [None, None],
            Kind::Not(a) | Kind::Modal(_, _, a) | Kind::Quantified(_, _, a) => [Some(a), None],
            Kind::Binary(_, a, b) => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }

    fn has_operator_of(&self, other: &Kind) -> bool {
        match (self, other) {
            (Kind::True, Kind::True) | (Kind::False, Kind::False) => true,
            (Kind::Not(_), Kind::Not(_)) => true,
            (Kind::Var(a), Kind::Var(b)) => a == b,
            (Kind::Binary(a, ..), Kind::Binary(b, ..)) => a == b,
            (Kind::Modal(m, a, _), Kind::Modal(n, b, _)) => (m, a) == (n, b),
            (Kind::Quantified(q, a, _), Kind::Quantified(r, b, _)) => (q, a) == (r, b),
            _ => false,
        }
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self::new(Kind::Not(self))
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        let mut pending: SmallVec<[(&Self, &Self); 8]> = smallvec::smallvec![(self, other)];
        let mut compared = FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            if a.address() == b.address() {
                continue;
            }
            if a.0.hash != b.0.hash || !a.kind().has_operator_of(b.kind()) {
                return false;
            }
            // Large shared parts are compared once, or a small graph could take exponential time.
            if a.places() < 32 || compared.insert((a.address(), b.address())) {
                pending.extend(a.kind().operands().zip(b.kind().operands()));
            }
        }
        true
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for Node {
    /// Frees the parts in a loop, since the derived drop would recurse as deep as the formula.
    fn drop(&mut self) {
        if self.symbols < 64 {
            return;
        }
        let mut pending = vec![std::mem::replace(&mut self.kind, Kind::True)];
        while let Some(kind) = pending.pop() {
            let operands = match kind {
                Kind::True | Kind::False | Kind::Var(_) => continue,
                Kind::Not(a) | Kind::Modal(_, _, a) | Kind::Quantified(_, _, a) => [Some(a), None],
                Kind::Binary(_, a, b) => [Some(a), Some(b)],
            };
            for mut node in operands.into_iter().flatten().filter_map(|a| Arc::into_inner(a.0)) {
                node.symbols = 0;
                pending.push(std::mem::replace(&mut node.kind, Kind::True));
            }
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

impl FromStr for Quantifier {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        match text.trim().to_lowercase().as_str() {
            "exists" | "∃" => Ok(Quantifier::Exists),
            "forall" | "∀" => Ok(Quantifier::Forall),
            _ => Err(UnknownWord::new("quantifier", text, "exists or forall")),
        }
    }
}

impl fmt::Display for Quantifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Quantifier::Exists => "exists",
            Quantifier::Forall => "forall",
        })
    }
}
