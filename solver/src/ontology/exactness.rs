//! Whether a view is *exact*: whether the view of an ontology's part in ALCH, with the axioms
//! outside ALCH that stay, has all the consequences of the whole.
//!
//! It has if each of its models becomes one of the ontology by a change that the kept names cannot
//! see. The engine tells which changes the part in ALCH may need, and here the outside axioms are
//! examined for whether they survive those. `docs/forgetting.md` has the argument.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_engine::Reshaping;
use uniterp_ontology::{Describer, Excerpt, Names, Statement};
use uniterp_syntax::Name;
use uniterp_syntax::description::{Axiom, Concept, Node, Symbol, Terms};

use super::description::{module, names_in};
use crate::Error;
use crate::settings::Tools;

/// The axioms outside ALCH through which a view may lack consequences. The view is exact if there
/// are none.
#[derive(Default)]
pub struct Losses {
    /// The outside axioms that have a removed name, and that the view has only a weakening of.
    pub weakened: Vec<String>,
    /// The outside axioms that have no removed name, but may have a part in consequences that go
    /// through one.
    pub involved: Vec<String>,
    /// The removed names in the `weakened` axioms.
    pub names: FxHashSet<Name>,
}

/// The losses, about the names that `is_kept`, of a view of `excerpt` whose models need this
/// `reshaping`.
pub fn losses(
    tools: &Tools,
    excerpt: &Excerpt,
    names: &Names,
    is_kept: &dyn Fn(&Name) -> bool,
    reshaping: &Reshaping,
) -> Result<Losses, Error> {
    if excerpt.is_whole() || reshaping.is_empty() && !excerpt.has_weakened() {
        return Ok(Losses::default());
    }
    let mut describer = Describer::new(names, &tools.file_limits());
    let statements = describer.statements(excerpt)?;
    let terms = describer.finish()?;
    let (weakened, involved): (Vec<_>, Vec<_>) =
        at_risk(&terms, excerpt, &module(tools, &terms, &statements, is_kept)?, reshaping)
            .into_iter()
            .partition(|it| it.is_weakened);
    let names =
        names_in(&terms, &weakened).into_iter().filter(|it| !is_kept(it)).cloned().collect();
    let [weakened, involved] =
        [weakened, involved].map(|all| all.into_iter().map(Statement::text).collect());
    Ok(Losses { weakened, involved, names })
}

/// The axioms outside ALCH in the `module` that may fail after the `reshaping` of a model of the
/// view.
pub fn at_risk<'s, 'a>(
    terms: &Terms,
    excerpt: &Excerpt,
    module: &[&'s Statement<'a>],
    reshaping: &Reshaping,
) -> Vec<&'s Statement<'a>> {
    let axioms = || module.iter().flat_map(|statement| &statement.axioms);
    let used = FxHashSet::from_iter(axioms().flat_map(|axiom| terms.symbols(axiom)));
    let properties =
        FxHashMap::from_iter(terms.named_symbols().filter_map(|(name, symbol)| match symbol {
            Symbol::Property(property) if used.contains(&symbol) => Some((name, property)),
            _ => None,
        }));
    let adds_objects = reshaping.extended.iter().any(|role| properties.contains_key(role));
    // A new end of an edge is one for the roles within its role too, and so for all that include those.
    let inclusions = || excerpt.theory().inclusions.iter().map(|(sub, sup)| (sub, sup));
    let within = reached(
        reshaping.unravelled.iter().chain(&reshaping.extended),
        inclusions().map(|(sub, sup)| (sup, sub)),
    );
    let changed = FxHashSet::from_iter(
        reached(within, inclusions()).into_iter().filter_map(|role| properties.get(role).copied()),
    );
    let unravels_stand_in = excerpt.stand_ins().any(|name| reshaping.unravelled.contains(name));
    let copies_objects =
        unravels_stand_in || !changed.is_empty() && !reshaping.unravelled.is_empty();

    let outside = Vec::from_iter(
        module.iter().filter(|it| it.is_outside).map(|&it| (it, Needs::of(terms, &it.axioms))),
    );
    // Properties that an axiom ties together must be copied in the same way.
    let ties =
        axioms().flat_map(|axiom| match axiom {
            Axiom::Chain(links, whole) => Vec::from_iter(links.iter().flat_map(|link| {
                [(link.property, whole.property), (whole.property, link.property)]
            })),
            _ => Vec::new(),
        });
    let counted = reached(outside.iter().flat_map(|(_, needs)| &needs.counted).copied(), ties);
    let may_fail = |(statement, needs): &(&Statement, Needs)| {
        statement.is_weakened
            || adds_objects && needs.binds_all_objects
            || needs.fragile.iter().any(|property| changed.contains(property))
            || unravels_stand_in && !(needs.fragile.is_empty() && needs.pointing.is_empty())
            || copies_objects
                && (needs.pins_objects
                    || needs.pointing.iter().any(|property| counted.contains(property)))
    };
    outside.into_iter().filter(may_fail).map(|(statement, _)| statement).collect()
}

/// The `starts`, and all that the `steps` lead to from them.
pub fn reached<T: Copy + Eq + std::hash::Hash>(
    starts: impl IntoIterator<Item = T>,
    steps: impl Iterator<Item = (T, T)>,
) -> FxHashSet<T> {
    let mut next: FxHashMap<T, Vec<T>> = FxHashMap::default();
    steps.for_each(|(from, to)| next.entry(from).or_default().push(to));
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(starts));
    while let Some(item) = pending.pop() {
        pending.extend(next.get(&item).into_iter().flatten().filter(|_| !seen.contains(&item)));
        seen.insert(item);
    }
    seen
}

/// What some axioms need in order to stay true when the objects of a model are copied.
#[derive(Default)]
struct Needs {
    /// The properties whose edges must be copied evenly, or an axiom may fail.
    fragile: FxHashSet<u32>,
    /// The properties with an upper bound, whose edges must lead to just one copy of each end.
    counted: FxHashSet<u32>,
    /// The properties that must lead from any copy to an individual, and so to all copies of each
    /// end.
    pointing: FxHashSet<u32>,
    /// Whether some object may not be copied at all.
    pins_objects: bool,
    /// Whether an axiom can fail at an object that is no individual and has no values.
    binds_all_objects: bool,
    seen: FxHashSet<Concept>,
}

impl Needs {
    fn of(terms: &Terms, axioms: &[Axiom]) -> Self {
        let mut needs = Self::default();
        axioms.iter().for_each(|axiom| needs.add(terms, axiom));
        needs
    }

    fn add(&mut self, terms: &Terms, axiom: &Axiom) {
        let (concepts, roles) = axiom.parts();
        self.fragile.extend(roles.iter().map(|role| role.property));
        match axiom {
            Axiom::Everywhere(concept) => {
                let conditions = terms.conjuncts(!*concept);
                self.binds_all_objects |= !conditions.iter().any(|&it| is_never_plain(terms, it));
                let is_assertion = conditions.iter().any(|&it| is_individual(terms, it));
                for case in conditions.into_iter().map(|condition| !condition) {
                    // An individual is one of its copies, and those of all individuals can be linked as before.
                    match *terms.node(case) {
                        Node::Individual(_) if is_assertion => {}
                        Node::AtLeast(1, role, end)
                            if is_assertion && is_individual(terms, end) =>
                        {
                            _ = self.fragile.insert(role.property)
                        }
                        _ => self.require(terms, case),
                    }
                }
            }
            Axiom::Disjoint(_) => {
                self.binds_all_objects |= concepts.iter().any(|&it| !is_never_plain(terms, it));
                concepts.into_iter().for_each(|concept| self.require(terms, !concept));
            }
            // These are about individuals alone.
            Axiom::Key(..) | Axiom::Rule { .. } => {
                concepts.into_iter().flat_map(|it| [it, !it]).for_each(|it| self.require(terms, it))
            }
            Axiom::Chain(..) | Axiom::Apart(..) => {
                self.binds_all_objects |= roles.iter().any(|&role| !terms.is_data(role))
            }
            Axiom::Definition(..) => {}
            Axiom::Unknown(_) => (self.pins_objects, self.binds_all_objects) = (true, true),
        }
    }

    /// Notes what it takes for each copy of a member of `concept` to be one too.
    fn require(&mut self, terms: &Terms, concept: Concept) {
        let mut pending = vec![concept];
        while let Some(concept) = pending.pop() {
            let signed = |part: Concept| if concept.is_positive() { part } else { !part };
            match *terms.node(concept) {
                _ if !self.seen.insert(concept) => {}
                Node::All(ref parts) => pending.extend(parts.iter().copied().map(signed)),
                Node::Individual(_) => self.pins_objects |= concept.is_positive(),
                Node::Loop(property) => _ = self.fragile.insert(property),
                Node::AtLeast(_, role, _) if terms.is_data(role) => {}
                Node::AtLeast(least, role, filler) => {
                    let is_counted = least > 1 && !concept.is_positive();
                    let is_pointing = concept.is_positive() && is_individual(terms, filler);
                    let is_universal = terms.is_universal(role);
                    self.pins_objects |= is_counted && is_universal;
                    self.counted.extend(is_counted.then_some(role.property));
                    self.pointing.extend((is_pointing || is_universal).then_some(role.property));
                    self.fragile.extend(
                        (role.is_inverse || is_counted || is_pointing).then_some(role.property),
                    );
                    pending.extend((!is_pointing).then(|| signed(filler)));
                }
                Node::Class(_) | Node::Values(_) => {}
            }
        }
    }
}

fn is_individual(terms: &Terms, concept: Concept) -> bool {
    concept.is_positive() && matches!(terms.node(concept), Node::Individual(_))
}

/// Whether only an individual or an object with values can be in `concept`.
fn is_never_plain(terms: &Terms, concept: Concept) -> bool {
    is_individual(terms, concept) || bounds_values(terms, !concept)
}

/// Whether `concept` is an upper bound on values, which an object without any keeps to.
fn bounds_values(terms: &Terms, concept: Concept) -> bool {
    !concept.is_positive()
        && matches!(*terms.node(concept), Node::AtLeast(_, role, _) if terms.is_data(role))
}
