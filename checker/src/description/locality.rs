//! The axioms that can bear on some names: a ⊥⊤* locality module (Cuenca Grau, Horrocks, Kazakov and
//! Sattler, 2008).
//!
//! An axiom is *local* if it holds whatever the given names mean, once all other classes and
//! properties are empty, or else once they are all full. So each model of the module becomes one of all
//! the axioms by a change to other names alone.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::description::{Atom, Axiom, Concept, Node, Property, Role, Symbol, Terms};

use crate::Error;
use crate::limits::{Limits, deeper};

/// The axioms of an ontology, each as a few of the checker's axioms, with an index of their
/// symbols.
pub struct Locality<'a> {
    statements: Vec<&'a [Axiom]>,
    symbols: Vec<Vec<Symbol>>,
    /// The positions of the statements that have each symbol.
    uses: FxHashMap<Symbol, Vec<usize>>,
    /// The positions of the statements that are not local even for the empty signature.
    general: Vec<usize>,
}

impl<'a> Locality<'a> {
    pub fn new(terms: &Terms, statements: Vec<&'a [Axiom]>) -> Self {
        let symbols = Vec::from_iter(
            statements
                .iter()
                .map(|axioms| Vec::from_iter(axioms.iter().flat_map(|it| terms.symbols(it)))),
        );
        let mut uses: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        for (index, symbols) in symbols.iter().enumerate() {
            symbols.iter().for_each(|&symbol| uses.entry(symbol).or_default().push(index));
        }
        let test = Test { terms, signature: FxHashSet::default(), others_are_full: false };
        let general = (0..statements.len())
            .filter(|&index| !statements[index].iter().all(|it| test.is_local(it)))
            .collect();
        Self { statements, symbols, uses, general }
    }

    fn users(&self, symbol: &Symbol) -> &[usize] {
        self.uses.get(symbol).map_or(&[], |all| all)
    }

    /// The positions of the statements in the module for the `signature`, in order. Individuals and
    /// data properties always count as being in the signature.
    pub fn module(
        &self,
        terms: &Terms,
        signature: &[Symbol],
        limits: &Limits,
    ) -> Result<Vec<usize>, Error> {
        let mut pending = Vec::from_iter(
            signature.iter().flat_map(|symbol| self.users(symbol)).chain(&self.general).copied(),
        );
        // Each round takes the module of the one before, with the other reading of the other names.
        let mut candidates: Option<FxHashSet<usize>> = None;
        for others_are_full in [false, true].into_iter().cycle() {
            let mut test =
                Test { terms, signature: signature.iter().copied().collect(), others_are_full };
            let mut inside = FxHashSet::default();
            while let Some(index) = pending.pop() {
                let is_candidate = candidates.as_ref().is_none_or(|all| all.contains(&index))
                    && !inside.contains(&index);
                if is_candidate && !self.statements[index].iter().all(|axiom| test.is_local(axiom))
                {
                    if inside.len() % 64 == 0 {
                        limits.check(0)?;
                    }
                    inside.insert(index);
                    let new =
                        self.symbols[index].iter().filter(|&&symbol| test.signature.insert(symbol));
                    pending.extend(new.flat_map(|symbol| self.users(symbol)));
                }
            }
            pending.extend(&inside);
            if candidates.replace(inside).is_some_and(|before| before.len() == pending.len()) {
                break;
            }
        }
        pending.sort_unstable();
        Ok(pending)
    }
}

struct Test<'a> {
    terms: &'a Terms,
    signature: FxHashSet<Symbol>,
    /// Whether the classes and object properties outside the signature are taken to be full, rather
    /// than empty.
    others_are_full: bool,
}

impl Test<'_> {
    /// `true` if the role is taken to be full, and `false` if empty. `None` if it is in the
    /// signature.
    fn of_role(&self, Role { property, .. }: Role) -> Option<bool> {
        let is_free = matches!(self.terms.properties[property as usize], Property::Object(_));
        (is_free && !self.signature.contains(&Symbol::Property(property)))
            .then_some(self.others_are_full)
    }

    /// `true` if `concept` is full whatever the signature means, and `false` if it is empty. `None`
    /// if its form shows neither.
    fn of_concept(&self, concept: Concept) -> Option<bool> {
        let value = match self.terms.node(concept) {
            Node::Class(class) => {
                (!self.signature.contains(&Symbol::Class(*class))).then_some(self.others_are_full)
            }
            Node::Individual(_) | Node::Values(_) => None,
            Node::Loop(property) => self.of_role(Role::forward(*property)),
            Node::All(parts) => {
                let mut value = Some(true);
                for &part in parts {
                    match deeper(|| self.of_concept(part)) {
                        Some(false) => return Some(!concept.is_positive()),
                        other => value = value.and(other),
                    }
                }
                value
            }
            &Node::AtLeast(least, role, filler) => {
                match (self.of_role(role), deeper(|| self.of_concept(filler))) {
                    (Some(false), _) | (_, Some(false)) => Some(false),
                    // The domain may have just one object.
                    (Some(true), Some(true)) if least == 1 => Some(true),
                    _ => None,
                }
            }
        };
        value.map(|value| value == concept.is_positive())
    }

    fn of_atom(&self, atom: &Atom) -> Option<bool> {
        match *atom {
            Atom::Is(concept, _) => self.of_concept(concept),
            Atom::Link(role, ..) => self.of_role(role),
            _ => None,
        }
    }

    fn is_local(&self, axiom: &Axiom) -> bool {
        let is_empty = |role: &Role| self.of_role(*role) == Some(false);
        match axiom {
            Axiom::Everywhere(concept) => self.of_concept(*concept) == Some(true),
            Axiom::Disjoint(concepts) => {
                concepts.iter().filter(|&&it| self.of_concept(it) != Some(false)).nth(1).is_none()
            }
            Axiom::Chain(links, whole) => {
                links.iter().any(is_empty) || self.of_role(*whole) == Some(true)
            }
            Axiom::Apart(roles) => roles.iter().filter(|role| !is_empty(role)).nth(1).is_none(),
            Axiom::Key(concept, roles) => {
                self.of_concept(*concept) == Some(false) || roles.iter().any(is_empty)
            }
            Axiom::Rule { body, head } => {
                body.iter().any(|atom| self.of_atom(atom) == Some(false))
                    || !head.is_empty() && head.iter().all(|atom| self.of_atom(atom) == Some(true))
            }
            Axiom::Definition(..) | Axiom::Unknown(_) => false,
        }
    }
}
