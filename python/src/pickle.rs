//! A formula as a flat list of its distinct parts. Text would be subject to the parser's limits,
//! which a formula that was built by operators need not keep.

use rustc_hash::FxHashMap;
use uniterp::syntax::{Connective, Kind, Modality};
use uniterp::{Formula, Name, Quantifier};

/// An operator, its variable or agent, and the positions of its operands, which come earlier.
pub type Part = (String, Option<String>, Vec<usize>);

const CONNECTIVES: [(Connective, &str); 4] = [
    (Connective::And, "&"),
    (Connective::Or, "|"),
    (Connective::Implies, "->"),
    (Connective::Iff, "<->"),
];

/// The distinct parts of `formula`, of which the formula itself is the last.
pub fn parts(formula: &Formula) -> Vec<Part> {
    let (mut parts, mut positions) = (Vec::new(), FxHashMap::default());
    formula.fold(|part, operands: &[usize]| {
        let (operator, name) = match part.kind() {
            Kind::True => ("T", None),
            Kind::False => ("F", None),
            Kind::Var(name) => ("variable", Some(name)),
            Kind::Not(_) => ("~", None),
            Kind::Binary(connective, ..) => (CONNECTIVES[*connective as usize].1, None),
            Kind::Modal(Modality::Box, agent, _) => ("[]", agent.as_ref()),
            Kind::Modal(Modality::Diamond, agent, _) => ("<>", agent.as_ref()),
            Kind::Quantified(Quantifier::Exists, name, _) => ("exists", Some(name)),
            Kind::Quantified(Quantifier::Forall, name, _) => ("forall", Some(name)),
        };
        *positions.entry((operator, name, operands.to_vec())).or_insert_with(|| {
            parts.push((operator.into(), name.map(|name| name.as_str().into()), operands.to_vec()));
            parts.len() - 1
        })
    });
    parts
}

/// The formula with these `parts`; `None` if they are damaged.
pub fn whole(parts: &[Part]) -> Option<Formula> {
    let mut made: Vec<Formula> = Vec::new();
    for (operator, name, operands) in parts {
        let name = name.as_deref().map(Name::verbatim).transpose().ok()?;
        let operand = |index: usize| made.get(*operands.get(index)?).cloned();
        made.push(Formula::new(match operator.as_str() {
            "T" => Kind::True,
            "F" => Kind::False,
            "variable" => Kind::Var(name?),
            "~" => Kind::Not(operand(0)?),
            "[]" => Kind::Modal(Modality::Box, name, operand(0)?),
            "<>" => Kind::Modal(Modality::Diamond, name, operand(0)?),
            "exists" | "forall" => Kind::Quantified(operator.parse().ok()?, name?, operand(0)?),
            _ => {
                let (connective, _) = CONNECTIVES.iter().find(|known| known.1 == operator)?;
                Kind::Binary(*connective, operand(0)?, operand(1)?)
            }
        }));
    }
    made.pop()
}
