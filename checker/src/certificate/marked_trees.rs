//! The kernel's reading of a marked tree is right: the tree is built here, and both are evaluated.

use fastrand::Rng;
use uniterp_syntax::Logic;
use uniterp_syntax::certificate::Reach;

use super::marking::Marking;
use crate::limits::Limits;
use crate::terms::{Lit, Meaning, Terms, truth};

/// The variables. The first is the one that marks the worlds.
const NAMES: [&str; 4] = ["p", "q", "r", "s"];

#[derive(Clone)]
struct Tree {
    /// The truth values at the root, with one bit for each variable.
    values: u8,
    /// The children, each with whether its edge is modal.
    children: Vec<(bool, Tree)>,
}

impl Tree {
    fn random(terms: &Terms, random: &mut Rng, height: usize, inherited: u8) -> Self {
        let values = if terms.frames.ordered {
            inherited | random.u8(..) & random.u8(..)
        } else {
            random.u8(..)
        };
        let children = (0..random.usize(..=height.min(2))).map(|_| {
            (
                !terms.frames.ordered || terms.frames.strict || random.bool(),
                Self::random(terms, random, height - 1, values),
            )
        });
        Self { values, children: children.collect() }
    }

    /// The worlds after the root, each with whether the root sees it.
    fn after(&self, terms: &Terms) -> Vec<(bool, &Tree)> {
        let mut all = Vec::new();
        for (modal, child) in &self.children {
            all.push((*modal, child));
            if terms.frames.transitive {
                all.extend(child.after(terms).into_iter().map(|(seen, at)| (seen || *modal, at)));
            }
        }
        all
    }

    fn has(&self, terms: &Terms, lit: Lit) -> bool {
        let holds = match terms.meaning(lit) {
            Meaning::Variable(name) => {
                self.values >> NAMES.iter().position(|n| *n == name.as_str()).unwrap() & 1 == 1
            }
            Meaning::All(parts) => parts.iter().all(|&part| self.has(terms, part)),
            &Meaning::Arrow(a, b) => {
                let mut worlds = self.after(terms).into_iter().map(|(_, at)| at).chain([self]);
                worlds.all(|at| !at.has(terms, a) || at.has(terms, b))
            }
            &Meaning::Box(_, body) => {
                self.after(terms).into_iter().all(|(seen, at)| !seen || at.has(terms, body))
            }
        };
        holds == lit.is_positive()
    }

    fn settled(&self, value: bool) -> Self {
        let children = self.children.iter().map(|(modal, child)| (*modal, child.settled(value)));
        Self { values: self.values & !1 | u8::from(value), children: children.collect() }
    }

    /// The marked tree, as docs/certificates.md has it.
    fn marked(&self, terms: &Terms, guard: Lit, reach: Reach<Lit>, depth: usize) -> Self {
        let fires = self.has(terms, guard);
        let open = |at: &Tree| at.marked(terms, guard, reach, depth + 1);
        let mut children = Vec::new();
        for (seen, at) in self.after(terms) {
            match reach {
                Reach::Unless(excuse) if fires && !self.has(terms, excuse) => {
                    return self.settled(true);
                }
                Reach::Depth(last) if depth == last => children.push((seen, at.settled(fires))),
                Reach::Below if fires && depth > 0 => children.push((seen, at.settled(true))),
                Reach::Modal if fires && seen => {
                    children.push((true, at.settled(true)));
                    children.extend((!terms.frames.strict).then(|| (false, open(at))));
                }
                _ => children.push((seen, open(at))),
            }
        }
        let at_once = matches!(reach, Reach::Unless(excuse) if fires && !self.has(terms, excuse));
        Self { values: self.values & !1 | u8::from(at_once), children }
    }
}

fn formula(terms: &mut Terms, random: &mut Rng, depth: usize, names: &[&str]) -> Lit {
    let mut part = |terms: &mut Terms| formula(terms, random, depth.saturating_sub(1), names);
    if depth == 0 {
        let name = names[random.usize(..names.len())];
        return if name == "F" { !truth() } else { terms.variable(&name.parse().unwrap()) };
    }
    let (a, b) = (part(terms), part(terms));
    match random.u8(..7) {
        0 => terms.all([a, b]),
        1 | 2 => terms.any([a, b]),
        3 | 4 => terms.boxed(&None, a).unwrap_or(a),
        _ => terms.implies(a, b),
    }
}

#[test]
fn a_formula_holds_in_the_marked_tree_exactly_if_its_translation_did_before() {
    let (mut random, limits) = (Rng::with_seed(1), Limits::none());
    for (logic, reach) in [
        (Logic::K, Reach::Depth(0)),
        (Logic::K, Reach::Depth(1)),
        (Logic::GL, Reach::Depth(0)),
        (Logic::GL, Reach::Below),
        (Logic::IL, Reach::Unless(())),
        (Logic::ISL, Reach::Unless(())),
        (Logic::ISL, Reach::Modal),
        (Logic::KM, Reach::Unless(())),
    ] {
        let mut values = [0; 2];
        for round in 0..4000 {
            let mut terms = Terms::new(logic);
            let variable = terms.variable(&NAMES[0].parse().unwrap());
            let [guard, excuse] =
                [(); 2].map(|()| formula(&mut terms, &mut random, round % 2, &NAMES));
            let goal =
                formula(&mut terms, &mut random, 1 + round % 4, &["p", "p", "p", "r", "s", "F"]);
            let reach = reach.map(|()| excuse);
            let marking = Marking::new(&mut terms, &limits, variable, guard, reach).at_root(goal);
            let Ok(before) = marking else { panic!("no limit is set") };
            for _ in 0..6 {
                let tree = Tree::random(&terms, &mut random, 4, 0);
                let value = tree.marked(&terms, guard, reach, 0).has(&terms, goal);
                assert_eq!(value, tree.has(&terms, before), "{logic}, {reach:?}, round {round}");
                values[usize::from(value)] += 1;
            }
        }
        assert!(values.iter().all(|&count| count > 2000), "{logic}: {values:?}");
    }
}

#[test]
fn in_km_the_translation_for_what_is_seen_is_enough_just_where_the_kernel_says_so() {
    let (mut random, limits) = (Rng::with_seed(2), Limits::none());
    let (mut confirmed, mut misled) = (0, 0);
    for round in 0..20_000 {
        let mut terms = Terms::new(Logic::KM);
        let variable = terms.variable(&NAMES[0].parse().unwrap());
        let guard = formula(&mut terms, &mut random, round % 2, &NAMES);
        let goal = formula(&mut terms, &mut random, 1 + round % 4, &["p", "p", "r", "s", "F"])
            ^ random.bool();
        let mut marking = Marking::new(&mut terms, &limits, variable, guard, Reach::Modal);
        let (Ok(before), Ok(is_enough)) = (marking.at_root(goal), marking.is_enough(goal)) else {
            panic!("no limit is set")
        };
        for _ in 0..6 {
            let tree = Tree::random(&terms, &mut random, 4, 0);
            if tree.has(&terms, before) {
                let holds = tree.marked(&terms, guard, Reach::Modal, 0).has(&terms, goal);
                assert!(holds || !is_enough, "round {round}");
                confirmed += usize::from(is_enough);
                misled += usize::from(!holds);
            }
        }
    }
    assert!(confirmed > 20_000 && misled > 20, "{confirmed}, {misled}");
}
