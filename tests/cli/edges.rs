//! Each kind of view of a random ontology keeps the edges that ELK finds, and has only what HermiT finds.

use fastrand::Rng;
use uniterp::ontology::{Ontology, Syntax};
use uniterp::{Logic, Question, Selection, Solver, Verdict, ViewKind};

use crate::owlapi::{JARS, Owlapi};
use crate::support::{Scratch, cases, owlapi};

const CLASSES: usize = 9;
const ROLES: usize = 4;

/// A class in EL, or at times one with `or` or `only`.
fn class(random: &mut Rng, depth: usize) -> String {
    let part = |random: &mut Rng| class(random, depth - 1);
    match random.usize(..if depth == 0 { 1 } else { 20 }) {
        0..6 => format!(":C{}", random.usize(..CLASSES)),
        6..13 => format!("ObjectSomeValuesFrom(:r{} {})", random.usize(..ROLES), part(random)),
        13..18 => format!("ObjectIntersectionOf({} {})", class(random, 0), part(random)),
        18 => format!("ObjectUnionOf({} {})", class(random, 0), part(random)),
        _ => format!("ObjectAllValuesFrom(:r{} {})", random.usize(..ROLES), part(random)),
    }
}

/// An axiom. A chain's other role has a smaller number than its own, which keeps the chains regular.
fn axiom(random: &mut Rng) -> String {
    let upper = random.usize(1..ROLES);
    let (lower, named) = (random.usize(..upper), class(random, 0));
    match random.usize(..20) {
        0..11 => format!("SubClassOf({named} {})", class(random, 1)),
        11..15 => format!("EquivalentClasses({named} {})", class(random, 2)),
        15 => format!("SubObjectPropertyOf(:r{lower} :r{upper})"),
        16 => format!("TransitiveObjectProperty(:r{lower})"),
        17 => format!("SubObjectPropertyOf(ObjectPropertyChain(:r{upper} :r{lower}) :r{upper})"),
        18 => format!("SubObjectPropertyOf(ObjectPropertyChain(:r{lower} :r{upper}) :r{upper})"),
        _ => format!("ObjectPropertyDomain(:r{lower} {named})"),
    }
}

#[test]
fn elk_finds_its_edges_in_each_view_and_hermit_confirms_a_slim() {
    let Some(mut hermit) = owlapi("the comparison with ELK") else { return };
    let (mut elk, scratch) = (Owlapi::with_elk(JARS).unwrap().unwrap(), Scratch::new());
    let [input, output] = ["input.ofn", "view.ofn"].map(|name| scratch.path(name));
    let mut found = 0;
    for seed in 0..cases(45) {
        let mut random = Rng::with_seed(seed);
        let classes = (0..CLASSES).map(|n| format!("Declaration(Class(:C{n}))"));
        let roles = (0..ROLES).map(|n| format!("Declaration(ObjectProperty(:r{n}))"));
        let axioms =
            Vec::from_iter(classes.chain(roles).chain((0..14).map(|_| axiom(&mut random))));
        let text = format!("Prefix(:=<urn:t#>) Ontology(\n{}\n)", axioms.join("\n"));
        let kind = [ViewKind::Slim, ViewKind::BestEffort, ViewKind::Exact][seed as usize % 3];
        let going =
            ["C0", "C1", "r1"][..2 + seed as usize % 2].iter().map(|it| it.parse().unwrap());
        let (ontology, names) =
            (Ontology::read(text.as_bytes()).unwrap(), Selection::Remove(going.collect()));
        let question = Question::forget_into(Logic::K, ontology, names, None, Syntax::Functional);
        let reply = Solver::new().check(true).ask(question.with_view(kind)).unwrap();
        let view = reply.text().unwrap();
        assert_ne!(reply.verdict(), Some(Verdict::Wrong), "seed {seed}: {:?}", reply.check);
        scratch.write("input.ofn", &text).write("view.ofn", view);
        let edges = elk.edges(&input, &output).unwrap();
        assert!(edges.lost == 0, "seed {seed}: {:?} in\n{text}\n{view}", edges.examples);
        if kind == ViewKind::Slim && edges.gained > 0 || seed % 9 == 0 {
            assert!(hermit.entails(&input, &output).unwrap(), "seed {seed}:\n{text}\n{view}");
        }
        found += edges.found;
    }
    assert!(found > 10 * cases(45), "{found}");
}
