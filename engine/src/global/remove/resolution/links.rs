//! *Links*: the clauses that say what boxes and diamonds give together, as `□a` and `◇b` give
//! `◇(a ∧ b)`. The literature calls this role propagation. A clause *asks for* a box or diamond if
//! it has it as a disjunct.
//!
//! Boxes need only be paired as the labels have them. A diamond's one successor is under every box
//! that is asked for, so it needs a link for each set of boxes that the theory cannot rule out.

use rustc_hash::FxHashMap;

use super::tokens::{Label, Token, Tokens};
use crate::arena::{Id, Ids};
use crate::global::remove::attempt::{Attempt, Stop};
use crate::global::store::rules::{is_diamond, modal};
use crate::limits::with_stack;

/// What a diamond's successor must also satisfy, if some further boxes hold.
#[derive(Clone, PartialEq)]
pub struct Addition {
    pub boxes: Label,
    pub formula: Id,
}

/// When the clauses rely on a box: a formula that is true wherever they do, and one that makes them
/// do so.
#[derive(Clone, Copy)]
pub struct Guard {
    pub necessary: Id,
    pub sufficient: Id,
}

/// The search for the sets of boxes that matter to one clause's diamond.
pub struct Subsets<'a, 's, 't> {
    pub attempt: &'a Attempt<'s>,
    pub tokens: &'a mut Tokens<'t>,
    pub guards: &'a FxHashMap<Id, Guard>,
    pub diamond: Id,
    pub additions: &'a [Addition],
    pub links: &'a mut Vec<Id>,
}

#[derive(Clone)]
struct Node {
    /// The negated variables that stand for the diamond and the chosen boxes.
    asked: Id,
    /// A formula that holds wherever the diamond and the chosen boxes are all relied on.
    guard: Id,
    /// The chosen boxes, and those that hold whenever these do.
    boxes: Label,
}

impl Subsets<'_, '_, '_> {
    /// Finds the links of the diamond's `variable`, which is needed only where `guard` holds.
    pub fn find(&mut self, variable: Id, guard: Id) -> Result<(), Stop> {
        let root = Node { asked: variable.flipped(), guard, boxes: Label::new() };
        let all = Vec::from_iter(0..self.additions.len());
        self.visit(root, &all)
    }

    fn body(&self, boxes: &[Id]) -> Id {
        let applies = |addition: &&Addition| addition.boxes.iter().all(|b| boxes.contains(b));
        self.attempt.arena.and(self.additions.iter().filter(applies).map(|a| a.formula))
    }

    fn extended(&mut self, node: &Node, addition: &Addition) -> Node {
        let (arena, mut next) = (self.attempt.arena, node.clone());
        for &boxed in addition.boxes.iter().filter(|boxed| !node.boxes.contains(boxed)) {
            let asks = self.tokens.variable(Token::Asks(boxed, 0));
            next.asked = arena.or([next.asked, asks.flipped()]);
            next.guard = arena.and([next.guard, self.guards[&boxed].necessary]);
            next.boxes.push(boxed);
        }
        next
    }

    /// Whether the box `boxed` bears on the diamond's successor wherever `guard` holds.
    fn is_forced(&self, guard: Id, boxed: Id) -> Result<bool, Stop> {
        let arena = self.attempt.arena;
        let (role, body) = modal(arena, self.diamond);
        let escape = arena.diamond(role, arena.and([body, modal(arena, boxed).1.flipped()]));
        self.attempt.refutes([guard, self.guards[&boxed].sufficient.flipped(), escape])
    }

    fn visit(&mut self, mut node: Node, open: &[usize]) -> Result<(), Stop> {
        let (attempt, additions) = (self.attempt, self.additions);
        for addition in open.iter().map(|&index| &additions[index]) {
            for &boxed in addition.boxes.iter().filter(|_| addition.formula != Id::FALSE) {
                if !node.boxes.contains(&boxed) && self.is_forced(node.guard, boxed)? {
                    node.boxes.push(boxed);
                }
            }
        }
        let mut label: Label = node.boxes.iter().copied().chain([self.diamond]).collect();
        attempt.arena.sort(&mut label);
        let body = self.body(&node.boxes);
        attempt.spend(1 + attempt.arena.size(body) / 2 + additions.len() as u64 / 8)?;
        let gives = self.tokens.variable(Token::Gives(label));
        self.links.push(attempt.arena.or([node.asked, gives]));
        let mut children = Vec::new();
        for &index in open {
            let addition = &additions[index];
            let child = self.extended(&node, addition);
            if addition.formula == Id::FALSE {
                attempt.spend(1)?;
                self.links.push(child.asked);
            } else if child.boxes.len() == node.boxes.len()
                || attempt.rest_refutes([body, addition.formula.flipped()])?
            {
                // The successor satisfies it anyway, here and under any more boxes.
            } else if attempt.refutes([body, addition.formula])?
                || attempt.refutes([child.guard])?
            {
                self.links.push(child.asked);
            } else {
                children.push((index, child));
            }
        }
        let open = Vec::from_iter(children.iter().map(|(index, _)| *index));
        for (position, (_, child)) in children.into_iter().enumerate() {
            with_stack(|| self.visit(child, &open[position + 1..]))?;
        }
        Ok(())
    }
}

/// For each box that the `clauses` rely on, the condition under which they do.
pub fn guards(attempt: &Attempt, tokens: &Tokens, clauses: &[Id]) -> FxHashMap<Id, Guard> {
    let arena = attempt.arena;
    let mut found: FxHashMap<Id, [Vec<Id>; 2]> = FxHashMap::default();
    for &clause in clauses {
        let (own, free): (Ids, Ids) =
            arena.disjuncts(clause).into_iter().partition(|&part| tokens.token(part).is_some());
        let guard = arena.or(free).flipped();
        for &part in &own {
            match tokens.token(part) {
                Some(&Token::Asks(atom, _)) if !is_diamond(arena, atom) => {
                    let [necessary, sufficient] = found.entry(atom).or_default();
                    necessary.push(guard);
                    sufficient.extend((own.len() == 1).then_some(guard));
                }
                Some(&Token::Under(atom)) => drop(found.entry(atom).or_default()),
                _ => {}
            }
        }
    }
    let guard = |[necessary, sufficient]: [Vec<Id>; 2]| Guard {
        necessary: arena.or(necessary),
        sufficient: arena.or(sufficient),
    };
    found.into_iter().map(|(atom, lists)| (atom, guard(lists))).collect()
}
