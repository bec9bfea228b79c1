//! Lemmas that are false, or wrongly argued, and must not be accepted.

use fastrand::Rng;
use serde_json::{Value, json};
use uniterp_syntax::Logic::{self, GL, IL, ISL, K, K45, KD, KD45, KM, KT, S5};
use uniterp_syntax::certificate::{Certificate, Literal, Node, Proofs};
use uniterp_syntax::{Formula, Modality};

use super::Requirement::{self, *};
use super::{Rejection, Site};
use crate::Checker;

fn validity(logic: Logic, formula: &str) -> Certificate {
    let bare = Certificate::new(logic, formula.parse().unwrap(), Formula::constant(true));
    Checker::new(logic).with_proofs(&bare).unwrap()
}

fn rejection(certificate: &Certificate) -> Option<Rejection> {
    Checker::new(certificate.logic).verify(certificate).unwrap().err()
}

/// Formulas, each with a logic in which it is a theorem.
const THEOREMS: [(Logic, &str); 15] = [
    (K, "[a](p -> q) & [a]p & [b]r -> [a]q & [b](r | p)"),
    (KD, "[]p & [](p -> q) -> <>q"),
    (KT, "[][]p -> p"),
    (K45, "<>p -> []<>p"),
    (K45, "[]p -> [][]p"),
    (K45, "[](<>~p -> p) -> []p"),
    (KD45, "[]<>p -> <>p"),
    (S5, "p -> []<>p"),
    (GL, "[]([]p -> p) -> []p"),
    (GL, "[](p & q) -> [][]p"),
    (IL, "~~(p | ~p) & ((p -> q) -> (q -> r) -> p -> r)"),
    (ISL, "([]p -> p) -> p"),
    (ISL, "p & [](p -> q) -> []q"),
    (KM, "[]p -> q | (q -> p)"),
    (K, "((p -> q) -> p) -> p"),
];

#[test]
fn a_proof_passes_in_its_own_logic_and_in_none_where_the_formula_fails() {
    let mut refused = 0;
    for (own, formula) in THEOREMS {
        let mut certificate = validity(own, formula);
        assert_eq!(rejection(&certificate), None, "{formula}");
        for &logic in Logic::ALL {
            certificate.logic = logic;
            if Checker::new(logic).is_valid(&certificate.formula) == Ok(false) {
                assert!(rejection(&certificate).is_some(), "{formula} in {logic}");
                refused += 1;
            }
        }
    }
    assert!(refused > 50, "{refused}");
}

/// The clause as a formula: what its false literals say implies one of the others. Each node of an
/// intuitionistic logic persists with one of its signs.
fn as_formula(logic: Logic, nodes: &[Node], clause: &[Literal]) -> Option<Formula> {
    let mut known: Vec<[Option<Formula>; 2]> = Vec::new();
    for node in nodes {
        let get = |literal: Literal| signed(&known, literal);
        let both =
            |it: Option<Formula>| [it.clone(), it.filter(|_| logic.is_classical()).map(|it| !it)];
        known.push(match node {
            Node::Var(name) => both(Some(Formula::var(name.clone()))),
            Node::Arrow(a, b) => both(Some(get(*a)?.implies(get(*b)?))),
            Node::Box(agent, body) => both(Some(get(*body)?.modal(Modality::Box, agent.clone()))),
            Node::All(parts) => [
                parts.iter().map(|&part| get(part)).collect::<Option<Vec<_>>>().map(Formula::all),
                parts.iter().map(|&part| get(-part)).collect::<Option<Vec<_>>>().map(Formula::any),
            ],
            _ => return None,
        });
    }
    let (mut given, mut wanted) = (Vec::new(), Vec::new());
    for &literal in clause {
        match signed(&known, literal) {
            Some(formula) => wanted.push(formula),
            None => given.push(signed(&known, -literal)?),
        }
    }
    Some(Formula::all(given).implies(Formula::any(wanted)))
}

fn signed(known: &[[Option<Formula>; 2]], literal: Literal) -> Option<Formula> {
    known[literal.unsigned_abs().get() as usize - 1][usize::from(literal.is_negative())].clone()
}

#[test]
fn a_changed_lemma_that_is_accepted_is_a_theorem() {
    let (mut random, mut accepted, mut false_ones) = (Rng::with_seed(1), 0, 0);
    for (own, formula) in THEOREMS {
        let genuine = validity(own, formula);
        for _ in 0..1500 {
            let mut forged = genuine.clone();
            forged.logic = if random.bool() { own } else { *random.choice(Logic::ALL).unwrap() };
            let Proofs { nodes, lemmas, .. } = forged.proofs.as_mut().unwrap();
            let number = random.usize(..lemmas.len());
            let (clause, sign) = (&mut lemmas[number].clause, [1, -1][random.usize(..2)]);
            let other = Literal::new(sign * random.i32(1..=nodes.len() as i32)).unwrap();
            let place = random.usize(..clause.len());
            match random.u8(..5) {
                0 => _ = clause.remove(place),
                1 => clause[place] = -clause[place],
                2 => clause[place] = other,
                3 => clause.swap(0, place),
                _ => {}
            }
            let (nodes, clause) = (nodes.clone(), clause.clone());
            let passes = match rejection(&forged).map(|rejection| rejection.site) {
                Some(Site::Node(_)) => continue,
                Some(Site::Lemma(first)) => first > number,
                _ => true,
            };
            let Some(said) = as_formula(forged.logic, &nodes, &clause) else { continue };
            let is_theorem = Checker::new(forged.logic).is_valid(&said).unwrap();
            assert!(is_theorem || !passes, "{said} in {}", forged.logic);
            accepted += usize::from(passes);
            false_ones += usize::from(!is_theorem);
        }
    }
    assert!(accepted > 2000 && false_ones > 2000, "{accepted} and {false_ones}");
}

#[test]
fn a_fault_in_the_proofs_is_named_with_its_place() {
    let (top, p) = (json!({ "all": [] }), json!({ "var": "p" }));
    let lemma = |clause: Value, by: Value| json!({ "clause": clause, "by": by });
    let (truth, plain) =
        (lemma(json!([1]), json!("meaning")), json!([top, p, { "box": [null, 2] }]));
    let in_k = json!({ "clause": [1], "by": "meaning", "in_k": true });
    let rows: [(Logic, Value, Value, Site, Requirement); 15] = [
        (K, json!([]), json!([]), Site::Node(1), NodeIsNew),
        (K, json!([p]), json!([]), Site::Node(1), NodeIsNew),
        (K, json!([top, p, p]), json!([]), Site::Node(3), NodeIsNew),
        (K, json!([top, { "all": [2] }]), json!([]), Site::Node(2), KnownNode),
        (K, json!([top, p, { "arrow": [2, 2] }]), json!([]), Site::Node(3), NodeIsFormula),
        (IL, json!([top, p, { "arrow": [2, -2] }]), json!([]), Site::Node(3), NodeIsFormula),
        (ISL, json!([top, p, { "box": [null, -2] }]), json!([]), Site::Node(3), NodeIsFormula),
        (IL, plain.clone(), json!([]), Site::Node(3), Language),
        (
            K,
            plain.clone(),
            json!([lemma(json!([i32::MIN]), json!("meaning"))]),
            Site::Lemma(0),
            KnownNode,
        ),
        (
            K,
            plain.clone(),
            json!([lemma(json!([]), json!("meaning"))]),
            Site::Lemma(0),
            LemmaByMeaning,
        ),
        (
            K,
            plain.clone(),
            json!([lemma(json!([2]), json!({ "units": [0] }))]),
            Site::Lemma(0),
            KnownLemma,
        ),
        (
            K,
            plain.clone(),
            json!([truth, lemma(json!([2]), json!({ "units": [0] }))]),
            Site::Lemma(1),
            LemmaByUnits,
        ),
        (
            K,
            plain.clone(),
            json!([truth, lemma(json!([3]), json!({ "successor": 0 }))]),
            Site::Lemma(1),
            LemmaBySuccessor,
        ),
        (K, plain.clone(), json!([in_k]), Site::Lemma(0), RuleOfLogic),
        (K, plain.clone(), json!([truth]), Site::Statement, AnswerIsEquivalent),
    ];
    for (logic, nodes, lemmas, site, requirement) in rows {
        let mut certificate =
            Certificate::new(logic, "p".parse().unwrap(), Formula::constant(true));
        let proofs = json!({ "nodes": nodes, "lemmas": lemmas, "uses": [0, 0] });
        certificate.proofs = Some(serde_json::from_value(proofs.clone()).unwrap());
        let found = rejection(&certificate).map(|it| (it.site, it.requirement));
        assert_eq!(found, Some((site, requirement)), "{proofs}");
    }
}

#[test]
fn every_node_must_be_listed_even_if_no_lemma_has_it() {
    let mut certificate = validity(K, "T | p");
    assert_eq!(
        certificate.proofs.as_mut().unwrap().nodes.pop(),
        Some(Node::Var("p".parse().unwrap()))
    );
    assert_eq!(rejection(&certificate).map(|it| it.requirement), Some(KnownNode));
}
