//! Verdicts about random ontologies with every kind of axiom, against HermiT and against each other.

use fastrand::Rng;
use uniterp::ontology::{Excerpt, Ontology, Syntax};
use uniterp::{Consequence, Formula, Logic, Outcome, Question, Selection, Solver, Theory, Verdict};

use crate::owlapi::Owlapi;
use crate::random_owl::{Drawer, Vocabulary};
use crate::support::{Scratch, cases, owlapi};

const CLASSES: [&str; 5] = ["A", "B", "C", "D", "E"];
const ROLES: [&str; 3] = ["r", "s", "t"];

fn vocabulary(classes: &[&str], roles: &[&str]) -> Vocabulary {
    let prefixed = |names: &[&str]| Vec::from_iter(names.iter().map(|name| format!(":{name}")));
    let (complex, simple) = roles.split_last().unwrap();
    Vocabulary {
        classes: prefixed(classes),
        simple: prefixed(simple),
        complex: prefixed(&[complex]),
        data: prefixed(&["d", "e"]),
        individuals: prefixed(&["i", "j", "k"]),
        literals: [
            "\"1\"^^xsd:integer",
            "\"01\"^^xsd:int",
            "\"2\"^^xsd:integer",
            "\"a\"^^xsd:string",
            "\"true\"^^xsd:boolean",
        ]
        .map(String::from)
        .into(),
    }
}

fn axioms(seed: u64, count: usize, outside: usize) -> Vec<String> {
    let mut drawer =
        Drawer { random: Rng::with_seed(seed), terms: &vocabulary(&CLASSES, &ROLES), outside };
    (0..count).map(|_| drawer.axiom()).map(|(name, parts)| format!("{name}({parts})")).collect()
}

/// The file with these `axioms`. Its namespace is that of a theory which is written as an ontology.
fn file(axioms: &[String]) -> String {
    let classes = CLASSES.map(|name| format!("Declaration(Class(:{name}))")).join(" ");
    let roles = ROLES.map(|name| format!("Declaration(ObjectProperty(:{name}))")).join(" ");
    format!("Prefix(:=<urn:uniterp:theory#>)\nOntology({classes} {roles}\n{}\n)", axioms.join("\n"))
}

fn read(text: &str) -> Ontology {
    Ontology::read(text.as_bytes()).unwrap()
}

fn as_file(theory: &Theory) -> String {
    Ontology::of_theory(theory, &[]).unwrap().write(Syntax::Functional).unwrap()
}

/// Axioms in ALC over these names.
fn questions(seed: u64, count: usize, classes: &[&str], roles: &[&str]) -> Vec<Formula> {
    let mut drawer =
        Drawer { random: Rng::with_seed(!seed), terms: &vocabulary(classes, roles), outside: 0 };
    let drawn = Vec::from_iter(
        (0..count).map(|_| format!("SubClassOf({} {})", drawer.class(2), drawer.class(1))),
    );
    let ontology = read(&file(&drawn));
    Excerpt::new(&ontology, &ontology.names(), &[]).theory().axioms.clone()
}

/// Whether `formula` follows, unless that is unknown.
fn follows(axioms: impl Into<uniterp::Axioms>, formula: &Formula) -> Option<bool> {
    match Solver::new()
        .ask(Question::prove_from(Logic::K, axioms, formula.clone()))
        .unwrap()
        .outcome
    {
        Outcome::Unknown { .. } => None,
        outcome => Some(matches!(outcome, Outcome::Valid { .. })),
    }
}

struct Hermit(Owlapi, Scratch);

impl Hermit {
    fn start() -> Option<Self> {
        owlapi("the comparison with HermiT").map(|owlapi| Self(owlapi, Scratch::new()))
    }

    /// Whether the `conclusions` follow from the `premises`; `None` if HermiT refuses an axiom, as
    /// it does a rule among the conclusions.
    fn entails(&mut self, premises: &str, conclusions: &str) -> Option<bool> {
        self.1.write("premises.ofn", premises).write("conclusions.ofn", conclusions);
        self.0.entails(&self.1.path("premises.ofn"), &self.1.path("conclusions.ofn")).ok()
    }
}

#[test]
fn what_follows_is_what_hermit_finds() {
    let Some(mut hermit) = Hermit::start() else { return };
    let (mut compared, mut unknown, mut through_outside) = (0, 0, 0);
    for seed in 0..cases(120) {
        let text = file(&axioms(seed, 6 + seed as usize % 8, 2 + seed as usize % 4));
        let ontology = read(&text);
        let inside = Excerpt::new(&ontology, &ontology.names(), &[]).theory().clone();
        for formula in questions(seed, 4, &CLASSES, &ROLES) {
            let Some(ours) = follows(ontology.clone(), &formula) else {
                unknown += 1;
                break;
            };
            let Some(expected) = hermit.entails(&text, &as_file(&Theory::new([formula.clone()])))
            else {
                continue;
            };
            assert_eq!(ours, expected, "seed {seed}: {formula} in\n{text}");
            compared += 1;
            through_outside += usize::from(follows(inside.clone(), &formula) != Some(ours));
        }
    }
    assert!(
        unknown * 20 < compared && through_outside * 40 > compared,
        "{compared}, {unknown}, {through_outside}"
    );
}

/// An axiom with short names, as a difference has it, in a file.
fn in_file(axiom: &str) -> String {
    let words = axiom.split_inclusive([' ', '(', ')']);
    let prefixed = words.map(|word| {
        if word.len() == 2 && word.starts_with(char::is_alphabetic) {
            format!(":{word}")
        } else {
            word.into()
        }
    });
    file(&[prefixed.collect()])
}

#[test]
fn differences_are_those_that_hermit_finds() {
    let Some(mut hermit) = Hermit::start() else { return };
    let mut counts = [0; 3];
    for seed in 0..cases(150) {
        let all = axioms(seed, 7 + seed as usize % 8, 2 + seed as usize % 5);
        let texts = [file(&all[seed as usize % 2..]), file(&all[..all.len() - 1])];
        // Half are compared over some of the names.
        let (classes, roles) =
            if seed % 4 < 2 { (&CLASSES[..], &ROLES[..]) } else { (&CLASSES[..3], &ROLES[1..]) };
        let kept = classes.iter().chain(roles).map(|name| name.parse().unwrap()).collect();
        let reply = Solver::new()
            .check(true)
            .ask(Question::compare(Logic::K, read(&texts[0]), read(&texts[1]), Some(kept)))
            .unwrap();
        assert_ne!(reply.verdict(), Some(Verdict::Wrong), "seed {seed}");
        let Outcome::Changed { lost, gained, lost_outside, gained_outside, .. } = &reply.outcome
        else {
            panic!()
        };
        for (side, (changes, outside)) in
            [(lost, lost_outside), (gained, gained_outside)].into_iter().enumerate()
        {
            let (own, other) = (&texts[side], &texts[1 - side]);
            let formulas = changes.theory.axioms.iter().map(|axiom| Theory::new([axiom.clone()]));
            let inclusions = changes
                .theory
                .inclusions
                .iter()
                .map(|(sub, sup)| Theory::default().including(sub.clone(), sup.clone()));
            let whole = outside
                .certain
                .iter()
                .filter(|axiom| !axiom.ends_with('…'))
                .map(|axiom| in_file(axiom));
            for finding in formulas.chain(inclusions).map(|it| as_file(&it)).chain(whole) {
                let found = [own, other].map(|premises| hermit.entails(premises, &finding));
                assert!(
                    found[0] != Some(false) && found[1] != Some(true),
                    "seed {seed}: {finding}"
                );
            }
            for finding in &outside.uncertain {
                if let Consequence::Formula(formula) = finding {
                    assert_ne!(
                        hermit.entails(own, &as_file(&Theory::new([formula.clone()]))),
                        Some(false),
                        "seed {seed}"
                    );
                }
            }
            if changes.complete && changes.is_empty() && outside.certain.is_empty() {
                let asked = questions(seed, 15, classes, roles)
                    .into_iter()
                    .filter(|it| follows(read(own), it) == Some(true));
                let claims =
                    if classes == CLASSES { own.clone() } else { as_file(&Theory::new(asked)) };
                assert_ne!(hermit.entails(other, &claims), Some(false), "seed {seed}");
            }
        }
        counts[if reply.is_negative() {
            0
        } else {
            2 - usize::from(lost.complete && gained.complete)
        }] += 1;
    }
    let [different, same, unknown] = counts;
    assert!(different > unknown && same > unknown, "{counts:?}");
}

/// Axioms, and what follows from them only through `A` and an outside axiom.
const TRAPS: [(&str, &str); 4] = [
    (
        "TransitiveObjectProperty(:t) SubClassOf(:C ObjectSomeValuesFrom(:t ObjectSomeValuesFrom(:t :A)))
         SubClassOf(ObjectSomeValuesFrom(:t :A) :D)",
        "C -> D",
    ),
    (
        "FunctionalObjectProperty(:s) SubClassOf(:C ObjectSomeValuesFrom(:s :A))
         SubClassOf(:D ObjectSomeValuesFrom(:s ObjectComplementOf(:A)))",
        "~(C & D)",
    ),
    (
        "SubClassOf(:C ObjectAllValuesFrom(ObjectInverseOf(:s) :A)) SubClassOf(:A :D)",
        "<s>C -> D",
    ),
    ("SubClassOf(:C ObjectMinCardinality(2 :s :A)) SubClassOf(:D ObjectMaxCardinality(1 :s))", "~(C & D)"),
];

#[test]
fn an_exact_view_has_lost_nothing() {
    let (mut exact, mut lossy) = (0, 0);
    for seed in 0..cases(150) {
        let mut axioms = axioms(seed, 5 + seed as usize % 6, 1 + seed as usize % 3);
        // Views must keep an anonymous individual within assertions.
        axioms.push(format!("ClassAssertion(:{} _:x)", CLASSES[seed as usize % 3]));
        // Random axioms seldom lose anything that a random question finds.
        let (trap, bait) = TRAPS[seed as usize / 3 % TRAPS.len()];
        axioms.extend(seed.is_multiple_of(3).then(|| trap.into()));
        let text = file(&axioms);
        let (classes, roles) =
            (&CLASSES[1 + seed as usize % 2..], &ROLES[usize::from(seed % 5 == 0)..]);
        let kept =
            Selection::Keep(classes.iter().chain(roles).map(|it| it.parse().unwrap()).collect());
        let question = Question::forget_into(Logic::K, read(&text), kept, None, Syntax::Turtle);
        let reply = Solver::new().check(true).ask(question).unwrap();
        let Outcome::View { exact: is_exact, ontology: Some(forgotten), .. } = reply.outcome else {
            panic!("seed {seed}: no view")
        };
        let check = reply.check.unwrap();
        assert_ne!(check.verdict(), Verdict::Wrong, "seed {seed}: {check:?} of\n{text}");
        let mut has_lost = false;
        for formula in questions(seed, 20, classes, roles).into_iter().chain(bait.parse()) {
            let [before, after] =
                [read(&text), forgotten.ontology.clone()].map(|it| follows(it, &formula));
            if before.is_none() || after.is_none() {
                break;
            }
            assert!((before, after) != (Some(false), Some(true)), "seed {seed}: {formula} is new");
            has_lost |= (before, after) == (Some(true), Some(false));
            assert!(!(has_lost && is_exact), "seed {seed}: {formula} is lost in\n{text}");
        }
        exact += u64::from(is_exact && !forgotten.outside.is_empty());
        lossy += u64::from(has_lost);
    }
    assert!(exact * 5 > cases(150) && lossy * 20 > cases(150), "{exact}, {lossy}");
}

#[test]
fn a_justification_is_enough_and_no_fewer_axioms_are() {
    let mut sizes = Vec::new();
    for seed in 0..cases(150) {
        let all = axioms(seed, 7, 2 + seed as usize % 3);
        for formula in questions(seed, 3, &CLASSES, &ROLES) {
            let question = Question::prove_from(Logic::K, read(&file(&all)), formula.clone());
            let reply = Solver::new().justify(true).ask(question).unwrap();
            assert_eq!(
                reply.justification.is_some(),
                matches!(reply.outcome, Outcome::Valid { .. })
            );
            let Some(found) = reply.justification else { continue };
            let is_enough =
                |axioms: &[String]| follows(read(&file(axioms)), &formula) == Some(true);
            assert!(is_enough(&found.axioms), "seed {seed}: {formula} by {found:?}");
            let fewer = (0..1u32 << all.len())
                .filter(|set| set.count_ones() as usize + 1 == found.axioms.len());
            for set in fewer.filter(|_| found.smallest) {
                let members = all.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
                let members = Vec::from_iter(members.map(|(_, axiom)| axiom.clone()));
                assert!(
                    !is_enough(&members),
                    "seed {seed}: {formula} by {members:?}, not {found:?}"
                );
            }
            sizes.extend(found.smallest.then_some(found.axioms.len()));
        }
    }
    assert!(sizes.iter().filter(|&&size| size > 1).count() > 10, "{sizes:?}");
}
