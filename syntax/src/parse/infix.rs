//! Binary connectives: how they group, and where authors and tools would group them otherwise.

use std::ops::Range;

use super::doubt::DoubtKind;
use super::error::excerpt;
use super::lexer::Dialect;
use super::tokens::Token;
use crate::Connective::{Iff, Implies, Or};
use crate::{Connective, Formula, Kind};

#[derive(Clone)]
pub(super) struct Infix {
    pub connective: Connective,
    /// The connective whose precedence this operator has. A greater one binds more loosely.
    level: Connective,
    negated: bool,
    reversed: bool,
    pub span: Range<usize>,
}

/// The shapes of an arrow. An author who mixes two lets the later one bind more loosely.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Weight {
    Horseshoe,
    Single,
    Long,
    Double,
}

impl Weight {
    pub fn of(spelling: &str) -> Self {
        const DOUBLE: &[&str] =
            &["=", "⇒", "⟹", "⇔", "⟺", "≡", r"\R", r"\L", r"\T", "implies", "iff", "equiv"];
        let has = |parts: &[&str]| parts.iter().any(|part| spelling.contains(part));
        match spelling {
            "->" | "<->" | "→" | "↔" => Weight::Single,
            _ if has(DOUBLE) => Weight::Double,
            _ if has(&["--", "⟶", "⟷", "long"]) => Weight::Long,
            _ if has(&["⊃", "supset"]) => Weight::Horseshoe,
            _ => Weight::Single,
        }
    }
}

impl Infix {
    /// The connective that `token` is, where one may stand.
    pub fn of(token: &Token, span: &Range<usize>, dialect: Dialect) -> Option<Self> {
        let (connective, negated, reversed) = match token {
            Token::Binary(connective) => (*connective, false, false),
            Token::Negated(connective) => (*connective, true, false),
            Token::ImpliedBy => (Implies, false, true),
            Token::Name(name) if name.as_str() == "v" && dialect != Dialect::Tptp => {
                (Or, false, false)
            }
            _ => return None,
        };
        let level = match (dialect, connective) {
            (Dialect::InToHyLo, Implies) => Iff,
            (Dialect::InToHyLo, Iff) => Implies,
            _ => connective,
        };
        Some(Self { connective, level, negated, reversed, span: span.clone() })
    }

    pub fn join(&self, left: Formula, right: Formula) -> Formula {
        let (a, b) = if self.reversed { (right, left) } else { (left, right) };
        let joined = Formula::new(Kind::Binary(self.connective, a, b));
        if self.negated { !joined } else { joined }
    }

    pub fn is_arrow(&self) -> bool {
        self.connective > Or
    }

    /// Whether this operator, rather than `next`, takes the operand between the two. `&` and `|`
    /// group to the left, the arrows to the right.
    pub fn goes_before(&self, next: &Self) -> bool {
        self.level < next.level || (self.level == next.level && !self.is_arrow())
    }

    /// Why `a self b next c` may be meant with the other grouping, if it may.
    pub fn dispute(&self, next: &Self, text: &str, dialect: Dialect) -> Option<Dispute> {
        if dialect == Dialect::Tptp {
            let is_run = self.connective == next.connective
                && !(self.is_arrow() || self.negated || next.negated);
            return (!is_run).then_some(Dispute::Tptp);
        }
        if dialect == Dialect::InToHyLo || !self.is_arrow() || !next.is_arrow() {
            return None;
        }
        let (inner, outer) = if self.goes_before(next) { (self, next) } else { (next, self) };
        let [inner_weight, outer_weight] =
            [inner, outer].map(|i| Weight::of(&text[i.span.clone()]));
        match (inner.connective, outer.connective) {
            _ if inner_weight > outer_weight => Some(Dispute::Arrows),
            _ if inner_weight < outer_weight => None,
            (Implies, Iff) => Some(Dispute::Coq),
            (Iff, Iff) => Some(Dispute::Chain),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Dispute {
    Arrows,
    Coq,
    Chain,
    Tptp,
}

impl Dispute {
    pub fn kind(self) -> DoubtKind {
        if matches!(self, Dispute::Arrows) { DoubtKind::Arrows } else { DoubtKind::Grouping }
    }

    pub fn message(self, left: &Infix, right: &Infix, text: &str) -> String {
        let [x, y] = [left, right].map(|infix| excerpt(&text[infix.span.clone()]));
        let mut groupings = [format!("'(A {x} B) {y} C'"), format!("'A {x} (B {y} C)'")];
        groupings.rotate_left(usize::from(!left.goes_before(right)));
        let [ours, other] = groupings;
        let remedy = match self {
            Dispute::Arrows => format!(
                ", as the shape of an arrow makes no difference; for {other}, add these brackets"
            ),
            Dispute::Coq => format!("; for Coq's {other}, add these brackets"),
            Dispute::Chain => {
                format!("; to say that all are equivalent, write '(A {x} B) & (B {y} C)'")
            }
            Dispute::Tptp => {
                format!(", though TPTP demands brackets; for {other}, add these brackets")
            }
        };
        format!("'A {x} B {y} C' is read as {ours}{remedy}")
    }
}
