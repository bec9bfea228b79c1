//! What the arena must do with any formula.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use rayon::prelude::*;
use uniterp_syntax::{Connective, Formula, Kind, Logic, Modality, Name};

use super::{Arena, Id, Vocabulary};

const NAMES: [&str; 3] = ["p", "q", "r"];

#[derive(Clone, Debug)]
struct Sample(Logic, Formula);

fn name(text: &str) -> Name {
    Name::new(text).unwrap()
}

fn tree(logic: Logic, size: usize, random: &mut Gen) -> Formula {
    let mut pick = |count: usize| *random.choose(&Vec::from_iter(0..count)).unwrap();
    let (choice, left) = (pick(10), pick(size.max(1)));
    let modal = logic.admits_box(&None).is_ok();
    match (size, choice) {
        (0, 0 | 1) => Formula::constant(choice == 0),
        (0, _) => Formula::var(name(NAMES[choice % 3])),
        (_, 0) if modal => tree(logic, size - 1, random).boxed(),
        (_, 1) if modal => tree(logic, size - 1, random).modal(Modality::Diamond, None),
        (_, 0..=2) => !tree(logic, size - 1, random),
        (_, 3) if size < 3 => tree(logic, left, random).iff(tree(logic, 0, random)),
        _ => {
            let join = [Formula::and, Formula::or, Formula::implies][choice % 3];
            join(tree(logic, left, random), tree(logic, size - 1 - left, random))
        }
    }
}

impl Arbitrary for Sample {
    fn arbitrary(random: &mut Gen) -> Self {
        let logic = *random.choose(&[Logic::K, Logic::GL, Logic::IL, Logic::ISL]).unwrap();
        Self(logic, tree(logic, random.size(), random))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let logic = self.0;
        Box::new(self.1.reductions().map(move |smaller| Self(logic, smaller)))
    }
}

fn vocabulary() -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    NAMES.iter().for_each(|text| _ = vocabulary.var(&name(text)));
    vocabulary.agent(&None);
    vocabulary
}

fn import(arena: &Arena, formula: &Formula) -> Id {
    vocabulary().import(arena, formula, || Ok(()), &mut |_, _, _, _| unreachable!()).unwrap()
}

fn holds(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(12, 1)).tests(3000).quickcheck(property);
}

/// The worlds, one bit each, where `formula` is true. World 0 has the children 1 and 2, and 1 has
/// the child 3; that is a frame of each logic that is drawn.
fn truth(ordered: bool, formula: &Formula, valuation: [u8; 3]) -> u8 {
    const AFTER: [u8; 4] = [0b1110, 0b1000, 0, 0];
    let boxed = |set: u8| (0..4).map(|w| u8::from(AFTER[w] & !set == 0) << w).sum::<u8>();
    let onwards = |set: u8| if ordered { set & boxed(set) } else { set & 15 };
    let implies = |a: u8, b: u8| onwards(!a | b);
    formula.fold(|part, sets: &[u8]| match part.kind() {
        Kind::True => 15,
        Kind::Var(var) => {
            onwards(valuation[NAMES.iter().position(|n| *n == var.as_str()).unwrap()])
        }
        Kind::Not(_) => implies(sets[0], 0),
        Kind::Binary(Connective::And, ..) => sets[0] & sets[1],
        Kind::Binary(Connective::Or, ..) => sets[0] | sets[1],
        Kind::Binary(Connective::Implies, ..) => implies(sets[0], sets[1]),
        Kind::Binary(Connective::Iff, ..) => implies(sets[0], sets[1]) & implies(sets[1], sets[0]),
        Kind::Modal(Modality::Box, ..) => boxed(sets[0]),
        Kind::Modal(Modality::Diamond, ..) => implies(boxed(implies(sets[0], 0)), 0),
        Kind::False | Kind::Quantified(..) => 0,
    })
}

#[test]
fn the_normal_form_keeps_the_meaning() {
    fn property(Sample(logic, formula): Sample, valuations: Vec<(u8, u8, u8)>) -> bool {
        let arena = Arena::new(logic, false);
        let normal = vocabulary().export(&arena, import(&arena, &formula));
        let truth =
            |formula, values: (u8, u8, u8)| truth(arena.frames.ordered, formula, values.into());
        valuations.into_iter().all(|values| truth(&normal, values) == truth(&formula, values))
    }
    holds(property as fn(_, _) -> _);
}

#[test]
fn a_formula_comes_out_at_its_recorded_size_and_goes_back_to_its_id() {
    fn property(Sample(logic, formula): Sample) -> bool {
        let arena = Arena::new(logic, false);
        let id = import(&arena, &formula);
        let normal = vocabulary().export(&arena, id);
        normal.size(logic) == arena.size(id) && import(&arena, &normal) == id
    }
    holds(property as fn(_) -> _);
}

#[test]
fn neither_earlier_formulas_nor_threads_change_a_rank_or_split_an_id() {
    fn property(Sample(logic, formula): Sample) -> bool {
        let (fresh, used) = (Arena::new(logic, false), Arena::new(logic, true));
        let parts = formula.subformulas();
        let ids: Vec<Id> = parts.par_iter().rev().map(|part| import(&used, part)).collect();
        parts.iter().rev().zip(ids).all(|(part, id)| {
            let alone = import(&fresh, part);
            import(&used, part) == id
                && used.rank(id) == fresh.rank(alone)
                && vocabulary().export(&used, id) == vocabulary().export(&fresh, alone)
        })
    }
    holds(property as fn(_) -> _);
}
