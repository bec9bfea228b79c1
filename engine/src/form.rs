//! An answer as a theory: its old lines, and new ones that are short rules.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use uniterp_syntax::{Formula, Kind};

use crate::arena::{Id, Ids, Vocabulary};
use crate::clausal::is_clause;
use crate::shrink::{self, Neighbours};
use crate::workspace::Workspace;

/// The shape of an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Form {
    /// As few symbols as can be found, however the rules get merged.
    #[default]
    Merged,
    /// A conjunction of short rules.
    Rules,
    /// The conjuncts of the question that have no bound variable, as they are, and then short rules.
    Theory,
    /// In CPC, a conjunction of clauses as far as that is short, to be written as DIMACS. In other
    /// logics it is [`Merged`](Self::Merged).
    Clauses,
}

/// How many times larger a rule may get when it is multiplied out.
const GROWTH: u64 = 12;

impl Form {
    /// The `raw` answer to `question`, shrunk into this form. If the form fixes the order of the
    /// conjuncts, the exported formula comes with it.
    pub(crate) fn shape(
        self,
        space: &Workspace,
        vocabulary: &mut Vocabulary,
        question: &Formula,
        raw: Id,
    ) -> (Id, Option<Formula>) {
        let arena = &space.arena;
        if self == Form::Clauses && arena.frames.propositional {
            let (clauses, others): (Ids, Ids) =
                arena.conjuncts(raw).into_iter().partition(|&rule| is_clause(arena, rule));
            let others = shrink::polish(space, arena.and(others));
            return (arena.and(clauses.into_iter().chain([others])), None);
        }
        if matches!(self, Form::Merged | Form::Clauses) || raw == Id::FALSE {
            return (shrink::polish(space, raw), None);
        }
        let mut lines = if self == Form::Theory { untouched(question) } else { Vec::new() };
        let old = Vec::from_iter(lines.iter().map(|line| {
            let stored = vocabulary.import(arena, line, || Ok(()), &mut |_, _, _, body| Ok(body));
            stored.expect("it was stored as part of the question")
        }));
        let new = new_rules(space, raw, &old);
        let result = arena.and([&old[..], &new].concat());
        lines.extend(vocabulary.export_each(arena, new));
        (result, (result != Id::FALSE).then(|| Formula::all(lines)))
    }
}

/// The conjuncts under the first quantifiers of `question` that no quantifier touches.
fn untouched(question: &Formula) -> Vec<Formula> {
    let (mut body, mut bound) = (question, FxHashSet::default());
    while let Kind::Quantified(_, name, inner) = body.kind() {
        bound.insert(name);
        body = inner;
    }
    let mut lines = body.conjuncts();
    lines.retain(|line| {
        let is_touched = |part: &Formula| match part.kind() {
            Kind::Var(name) => bound.contains(name),
            kind => matches!(kind, Kind::Quantified(..)),
        };
        line.try_fold(|part, _| if is_touched(part) { Err(()) } else { Ok(()) }).is_ok()
    });
    lines
}

/// Short rules that are equivalent to `answer`, given its consequences `old`.
fn new_rules(space: &Workspace, answer: Id, old: &[Id]) -> Vec<Id> {
    let arena = &space.arena;
    let mut neighbours = Neighbours::new(arena);
    let old = Vec::from_iter(old.iter().flat_map(|&line| arena.conjuncts(line)));
    old.iter().for_each(|&rule| neighbours.insert(rule));
    // In CPC a long conjunct is mostly a circuit, which has no short rules to give.
    let growth = if arena.frames.propositional { 1 } else { GROWTH };
    let split = |rule: Id| shrink::unfactor(space, rule, growth * arena.size(rule), &mut |_| true);
    let old = FxHashSet::from_iter(old);
    let new = arena.conjuncts(answer).into_iter().filter(|rule| !old.contains(rule));
    let rules = new.flat_map(split).collect();
    let rules = shrink::prune(space, rules, &mut neighbours).0;
    let polished = shrink::polish_each(space, &rules);
    arena.conjuncts(arena.and(polished)).into_vec()
}
