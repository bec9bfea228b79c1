//! An exact test of whether two small theories of K have the same consequences in some names. It uses
//! neither the engine nor the checker.
//!
//! A *type* gives truth values to a theory's variables, boxes and diamonds. A finite tree over the kept
//! names, whose leaves may be left open, *admits* the types at which a model of the theory can look like it.
//! Each such tree is described by a formula. So the consequences differ just if some tree admits types of
//! one theory only. There are finitely many pairs of sets of types, and all that trees give are worked out.

use std::collections::{BTreeMap, BTreeSet};

use uniterp_syntax::{Agent, Connective, Formula, Kind, Modality, Name, Theory};

/// A theory may have this many variables, boxes and diamonds.
const MOST_ATOMS: usize = 12;
/// The search is given up after this many steps.
const MOST_STEPS: usize = 20_000;

/// A set of atoms, with a bit for each. A type is the set of those that are true.
type Atoms = u32;
/// For each of the two theories, a set of something.
type Both<T> = [BTreeSet<T>; 2];

struct Types {
    atoms: Vec<Formula>,
    /// The types that occur in some model of the theory.
    all: BTreeSet<Atoms>,
    /// For each type, the diamonds whose body it satisfies and the boxes whose body it refutes.
    witnessed: BTreeMap<Atoms, Atoms>,
    boxes: Atoms,
}

impl Types {
    fn new(theory: &Theory) -> Option<Self> {
        let whole = Formula::all(theory.axioms.iter().cloned());
        let mut atoms = Vec::new();
        for part in whole.subformulas() {
            let is_atom = matches!(part.kind(), Kind::Var(_) | Kind::Modal(..));
            atoms.extend((is_atom && !atoms.contains(&part)).then_some(part));
        }
        if atoms.len() > MOST_ATOMS {
            return None;
        }
        let (all, witnessed, boxes) = Default::default();
        let mut types = Self { atoms, all, witnessed, boxes };
        types.boxes = types.such_that(|it| matches!(it, Kind::Modal(Modality::Box, ..)));
        types.all = (0..1 << types.atoms.len()).filter(|&it| types.holds(it, &whole)).collect();
        let bodies =
            |at| types.such_that(|it| matches!(it, Kind::Modal(.., body) if types.holds(at, body)));
        types.witnessed = types.all.iter().map(|&at| (at, bodies(at) ^ types.boxes)).collect();
        // A type goes if it needs a successor that no type can be.
        let agents = types.agents();
        loop {
            let before = types.all.len();
            for agent in &agents {
                let offers = types.offers(agent, &types.all);
                let needs = types.needs(agent).into_iter();
                let met = BTreeSet::from_iter(
                    needs.filter(|&it| covered(&offers, it).unwrap_or(0) == it),
                );
                types.all = types
                    .all
                    .iter()
                    .copied()
                    .filter(|&it| met.contains(&types.need(agent, it)))
                    .collect();
            }
            if types.all.len() == before {
                return Some(types);
            }
        }
    }

    fn such_that(&self, is_in: impl Fn(&Kind) -> bool) -> Atoms {
        self.atoms.iter().zip(0..).map(|(atom, bit)| Atoms::from(is_in(atom.kind())) << bit).sum()
    }

    fn holds(&self, at: Atoms, formula: &Formula) -> bool {
        match formula.kind() {
            Kind::True | Kind::False => *formula.kind() == Kind::True,
            Kind::Not(body) => !self.holds(at, body),
            Kind::Binary(connective, a, b) => {
                match (connective, self.holds(at, a), self.holds(at, b)) {
                    (Connective::And, a, b) => a && b,
                    (Connective::Or, a, b) => a || b,
                    (Connective::Implies, a, b) => !a || b,
                    (Connective::Iff, a, b) => a == b,
                }
            }
            kind => at & self.such_that(|atom| atom == kind) != 0,
        }
    }

    fn agents(&self) -> BTreeSet<Agent> {
        let agent = |atom: &Formula| match atom.kind() {
            Kind::Modal(_, agent, _) => Some(agent.clone()),
            _ => None,
        };
        self.atoms.iter().filter_map(agent).collect()
    }

    fn of_agent(&self, agent: &Agent) -> Atoms {
        self.such_that(|atom| matches!(atom, Kind::Modal(_, own, _) if own == agent))
    }

    /// The true diamonds and false boxes of `agent` at a type. Its successors must witness just those.
    fn need(&self, agent: &Agent, at: Atoms) -> Atoms {
        (at ^ self.boxes) & self.of_agent(agent)
    }

    fn needs(&self, agent: &Agent) -> BTreeSet<Atoms> {
        self.all.iter().map(|&at| self.need(agent, at)).collect()
    }

    /// What each of some `types` would witness as a successor by `agent`.
    fn offers(&self, agent: &Agent, types: &BTreeSet<Atoms>) -> BTreeSet<Atoms> {
        let own = self.of_agent(agent);
        types.iter().map(|at| self.witnessed[at] & own).collect()
    }
}

/// What copies of one successor with these `offers` can witness of a `need`; `None` if each witnesses more.
fn covered(offers: &BTreeSet<Atoms>, need: Atoms) -> Option<Atoms> {
    offers.iter().copied().filter(|offer| offer & !need == 0).reduce(|a, b| a | b)
}

/// Whether the two `theories`, which have no inclusions, have the same consequences in the `kept` names and
/// the agent without a name. `None` if they are too large.
pub fn are_inseparable(theories: [&Theory; 2], kept: &[Name]) -> Option<bool> {
    let types = [Types::new(theories[0])?, Types::new(theories[1])?];
    let mut agents = &types[0].agents() | &types[1].agents();
    agents.retain(|agent| agent.as_ref().is_none_or(|name| kept.contains(name)));
    let open: Both<Atoms> = types.each_ref().map(|it| it.all.clone());
    // A root's own part: what each valuation of the kept variables admits.
    let mut roots = BTreeSet::from([open.clone()]);
    for name in kept {
        let bits = types.each_ref().map(|it| it.such_that(|atom| *atom == Kind::Var(name.clone())));
        let with = |root: &Both<Atoms>, value: bool| {
            let fits = |side: usize, at: Atoms| bits[side] == 0 || (at & bits[side] != 0) == value;
            [0, 1].map(|side| root[side].iter().copied().filter(|&at| fits(side, at)).collect())
        };
        roots = roots.iter().flat_map(|root| [with(root, false), with(root, true)]).collect();
    }
    let (mut trees, mut steps) = (BTreeSet::from([open]), 0);
    loop {
        let mut taller = roots.clone();
        for agent in &agents {
            let choices = met_needs(&types, agent, &trees, &mut steps)?;
            steps += taller.len() * choices.len();
            let masks = types.each_ref().map(|it| it.of_agent(agent));
            let narrowed = |root: &Both<Atoms>, met: &Both<Atoms>| {
                let fits =
                    |side: usize, at| met[side].contains(&((at ^ types[side].boxes) & masks[side]));
                [0, 1].map(|side| {
                    root[side].iter().copied().filter(|&at: &Atoms| fits(side, at)).collect()
                })
            };
            let pairs = taller.iter().flat_map(|root| choices.iter().map(move |met| (root, met)));
            taller = (steps <= MOST_STEPS)
                .then(|| pairs.map(|(root, met)| narrowed(root, met)).collect())?;
        }
        let before = trees.len();
        trees.extend(taller);
        if trees.iter().any(|[first, second]| first.is_empty() != second.is_empty()) {
            return Some(false);
        }
        if trees.len() == before {
            return Some(true);
        }
    }
}

/// For each set of the `trees` as the successors by `agent`, the needs that it meets.
fn met_needs(
    types: &[Types; 2],
    agent: &Agent,
    trees: &BTreeSet<Both<Atoms>>,
    steps: &mut usize,
) -> Option<BTreeSet<Both<Atoms>>> {
    let offers = |tree: &Both<Atoms>| [0, 1].map(|side| types[side].offers(agent, &tree[side]));
    // For each set so far, the needs that none of its trees exceeds, each with what they witness of it.
    let none = types
        .each_ref()
        .map(|it| BTreeSet::from_iter(it.needs(agent).into_iter().map(|need| (need, 0))));
    let mut sets: BTreeSet<Both<(Atoms, Atoms)>> = BTreeSet::from([none]);
    for offers in BTreeSet::from_iter(trees.iter().map(offers)) {
        *steps += sets.len();
        let with = |set: &Both<(Atoms, Atoms)>| {
            let more =
                |side: usize, (need, so_far)| Some((need, so_far | covered(&offers[side], need)?));
            [0, 1].map(|side| {
                set[side].iter().filter_map(|&it: &(Atoms, Atoms)| more(side, it)).collect()
            })
        };
        let larger = (*steps <= MOST_STEPS).then(|| Vec::from_iter(sets.iter().map(with)))?;
        sets.extend(larger);
    }
    let met = |side: BTreeSet<(Atoms, Atoms)>| {
        side.into_iter().filter(|it| it.0 == it.1).map(|it| it.0).collect()
    };
    Some(sets.into_iter().map(|set| set.map(met)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(first: &str, second: &str) -> bool {
        let theory = |text: &str| Theory::new(text.parse::<Formula>().unwrap().conjuncts());
        let kept = ["a", "b", "r"].map(|name| name.parse().unwrap());
        are_inseparable([&theory(first), &theory(second)], &kept).unwrap()
    }

    #[test]
    fn it_tells_a_view_from_what_says_more_or_less() {
        let theory = "(a -> <r>p) & (p -> b)";
        assert!(verdict(theory, "a -> <r>b"));
        assert!(!verdict(theory, "a -> <r>T") && !verdict(theory, "a -> <r>b & b"));
        assert!(verdict("(a -> <s>p) & (b -> [s]~p)", "~(a & b)"));
    }

    #[test]
    fn it_sees_what_a_cycle_says_at_any_depth() {
        let theory = "(a -> p) & (p -> <r>p)";
        assert!(verdict(theory, "(a -> <r>h) & (h -> <r>h)"));
        assert!(!verdict(theory, "a -> <r><r><r><r><r><r>T"));
    }
}
