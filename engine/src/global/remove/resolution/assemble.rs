//! From clauses back to rules: each token, a variable that stands for a box or diamond, is replaced
//! by that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Label, Token, Tokens};
use crate::arena::{Arena, Id, Var};
use crate::global::remove::attempt::{Attempt, Replacement, Stop};
use crate::global::store::rules::modal;
use crate::limits::with_stack;

/// For each label, the clauses that hold at the successors with that label. The label is not part
/// of them.
pub type Labelled = FxHashMap<Label, Vec<Id>>;

/// The labels with their clauses, in an order that does not depend on the arena's ids.
pub fn in_order<'a>(arena: &Arena, labelled: &'a Labelled) -> Vec<(&'a Label, &'a Vec<Id>)> {
    let mut all = Vec::from_iter(labelled);
    all.sort_by_cached_key(|(label, _)| Vec::from_iter(label.iter().map(|&id| arena.rank(id))));
    all
}

/// Makes the variable of a helper.
pub type NewHelper<'a> = &'a mut dyn FnMut() -> Var;

/// The rules for the clauses that have no label. A label that is needed within its own clauses gets
/// a helper, if `new_helper` allows; otherwise the attempt stops.
pub fn assemble(
    attempt: &Attempt,
    tokens: &Tokens,
    labelled: &Labelled,
    new_helper: Option<NewHelper>,
) -> Result<Replacement, Stop> {
    let mut by_diamond: FxHashMap<Id, Vec<&Label>> = FxHashMap::default();
    for (label, _) in in_order(attempt.arena, labelled) {
        tokens
            .diamond(label)
            .into_iter()
            .for_each(|d| by_diamond.entry(d).or_default().push(label));
    }
    let (begun, bodies, result) = Default::default();
    let mut assembler =
        Assembler { attempt, tokens, labelled, by_diamond, new_helper, begun, bodies, result };
    for &clause in labelled.get(&Label::new()).into_iter().flatten() {
        let rule = assembler.clause(clause)?;
        attempt.spend(attempt.arena.size(rule))?;
        assembler.result.rules.push(rule);
    }
    Ok(assembler.result)
}

struct Assembler<'a, 's, 'h> {
    attempt: &'a Attempt<'s>,
    tokens: &'a Tokens<'a>,
    labelled: &'a Labelled,
    by_diamond: FxHashMap<Id, Vec<&'a Label>>,
    new_helper: Option<NewHelper<'h>>,
    begun: FxHashSet<&'a Label>,
    bodies: FxHashMap<&'a Label, Id>,
    result: Replacement,
}

impl<'a> Assembler<'a, '_, '_> {
    fn clause(&mut self, clause: Id) -> Result<Id, Stop> {
        let (arena, tokens) = (self.attempt.arena, self.tokens);
        self.attempt.spend(1)?;
        let mut parts = arena.disjuncts(clause);
        for part in &mut parts {
            if let Some(Token::Gives(label)) = tokens.token(*part) {
                let body = with_stack(|| self.body(label))?;
                *part = match tokens.diamond(label) {
                    Some(diamond) => arena.diamond(modal(arena, diamond).0, body),
                    None => {
                        let roles = self.attempt.rules.roles.greatest(tokens.shared_roles(label));
                        arena.and(roles.into_iter().map(|role| arena.boxed(role, body)))
                    }
                };
            }
        }
        Ok(arena.or(parts))
    }

    fn body(&mut self, label: &'a Label) -> Result<Id, Stop> {
        let arena = self.attempt.arena;
        if let Some(&known) = self.bodies.get(label) {
            return Ok(known);
        }
        if !self.begun.insert(label) {
            let helper = self.new_helper.as_mut().ok_or(Stop::Cyclic)?();
            self.result.helpers.push((helper, self.tokens.bodies(label)));
            self.bodies.insert(label, arena.var(helper));
            return Ok(arena.var(helper));
        }
        // Fewer boxes have tokens of their own, but a diamond's successor must satisfy everything.
        let mut labels = match self.tokens.diamond(label) {
            Some(diamond) => self.by_diamond.get(&diamond).cloned().unwrap_or_default(),
            None => vec![label],
        };
        labels.retain(|smaller| smaller.iter().all(|atom| label.contains(atom)));
        let (labelled, mut conjuncts) = (self.labelled, Vec::new());
        for &clause in labels.into_iter().filter_map(|label| labelled.get(label)).flatten() {
            conjuncts.push(self.clause(clause)?);
        }
        let body = arena.and(conjuncts);
        let result = *self.bodies.entry(label).or_insert(body);
        if result != body {
            self.attempt.spend(arena.size(body))?;
            self.result.rules.push(arena.implies(result, body));
        }
        Ok(result)
    }
}
