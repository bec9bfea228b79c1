//! *Tokens*: the variables that stand for boxes and diamonds while a class is resolved away.

use rustc_hash::FxHashMap;

use crate::arena::{Arena, Id, Ids, Var};
use crate::global::store::hierarchy::RoleHierarchy;
use crate::global::store::rules::{is_diamond, modal};

/// The boxes, and at most one diamond, that bear on one successor. They are sorted.
pub type Label = Ids;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Token {
    /// True at a world on which this box or diamond of its predecessor bears.
    Under(Id),
    /// True where a clause relies on this box or diamond. A diamond has a number for each clause,
    /// as each may need its own successor.
    Asks(Id, usize),
    /// Stands for what the boxes and the diamond of this label say together, once the class is
    /// gone.
    Gives(Label),
}

pub struct Tokens<'a> {
    arena: &'a Arena,
    roles: &'a RoleHierarchy,
    tokens: Vec<Token>,
    variables: FxHashMap<Token, Id>,
}

impl<'a> Tokens<'a> {
    pub fn new(arena: &'a Arena, roles: &'a RoleHierarchy) -> Self {
        Self { arena, roles, tokens: Vec::new(), variables: FxHashMap::default() }
    }

    pub fn variable(&mut self, token: Token) -> Id {
        *self.variables.entry(token).or_insert_with_key(|token| {
            self.tokens.push(token.clone());
            self.arena.var(Var::selector(self.tokens.len() - 1))
        })
    }

    /// The token of a positive or negative `literal`, if its variable is one.
    pub fn token(&self, literal: Id) -> Option<&Token> {
        Some(&self.tokens[self.arena.as_var(literal.unsigned())?.as_selector()?])
    }

    /// The label of `clause`, and what it says of a world under that label.
    pub fn read(&self, clause: Id) -> (Label, Ids) {
        let (mut label, mut rest) = (Label::new(), Ids::new());
        for part in self.arena.disjuncts(clause) {
            match self.token(part) {
                Some(&Token::Under(atom)) => label.push(atom),
                _ => rest.push(part),
            }
        }
        self.arena.sort(&mut label);
        (label, rest)
    }

    pub fn clause(&mut self, label: &[Id], parts: &[Id]) -> Id {
        let arena = self.arena;
        let label = label.iter().map(|&atom| self.variable(Token::Under(atom)).flipped());
        arena.or(label.chain(parts.iter().copied()))
    }

    pub fn diamond(&self, label: &[Id]) -> Option<Id> {
        label.iter().copied().find(|&atom| is_diamond(self.arena, atom))
    }

    /// Whether all members of `label` can bear on one world of a tree. Two diamonds cannot, as each
    /// has a successor of its own.
    pub fn is_possible(&self, label: &[Id]) -> bool {
        let role = |atom: Id| modal(self.arena, atom).0;
        match (label, self.diamond(label)) {
            ([] | [_], _) => true,
            (_, Some(diamond)) => label.iter().all(|&atom| {
                atom == diamond
                    || !is_diamond(self.arena, atom)
                        && self.roles.includes(role(atom), role(diamond))
            }),
            (_, None) => self.shared_roles(label).next().is_some(),
        }
    }

    /// The roles on whose successors all the `boxes` bear.
    pub fn shared_roles(&self, boxes: &[Id]) -> impl Iterator<Item = crate::arena::Agent> {
        let role = |atom: Id| modal(self.arena, atom).0;
        let below = self.roles.below(role(boxes[0]));
        below.filter(move |&sub| boxes.iter().all(|&atom| self.roles.includes(role(atom), sub)))
    }

    /// The conjunction of the bodies of the members of `label`. It still has the class that is
    /// being removed.
    pub fn bodies(&self, label: &[Id]) -> Id {
        self.arena.and(label.iter().map(|&atom| modal(self.arena, atom).1))
    }
}
