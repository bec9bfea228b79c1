//! For each side condition, a false statement that the kernel would accept without it.

use serde_json::{Value, json};
use uniterp_syntax::Logic::{self, GL, IL, ISL, K, K45, KD, KM, KT, S5};
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::{Connective, Formula, Kind, Modality};

use super::Requirement::{self, *};
use super::kernel::Kernel;
use super::statement::run;
use crate::limits::Limits;
use crate::{Checker, Verdict};

/// A certificate in the making. Its last step is the one for its outermost quantifiers.
struct Forgery {
    file: Value,
    /// The question in a form that the checker can test an answer to.
    plain: Formula,
}

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn claiming(logic: Logic, formula: &str, answer: &str) -> Forgery {
    let file =
        serde_json::to_value(Certificate::new(logic, parse(formula), parse(answer))).unwrap();
    Forgery { file, plain: parse(formula) }
}

/// A forgery with the usual aim: to show that every tree has a variant with q, although q is to
/// stay as it is.
fn q_for_nothing(logic: Logic) -> Forgery {
    claiming(logic, "exists p. q", "T")
}

impl Forgery {
    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.file[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    fn term(&mut self, text: &str) -> usize {
        parse(text).fold(|part, parts: &[usize]| {
            let term = match part.kind() {
                Kind::True | Kind::Binary(Connective::And, ..) => json!({ "and": parts }),
                Kind::False | Kind::Binary(Connective::Or, ..) => json!({ "or": parts }),
                Kind::Var(name) => json!({ "var": name }),
                Kind::Not(_) => json!({ "not": parts[0] }),
                Kind::Binary(Connective::Implies, ..) => json!({ "implies": parts }),
                Kind::Modal(Modality::Box, agent, _) => json!({ "box": [agent, parts[0]] }),
                _ => unreachable!(),
            };
            self.push("terms", term)
        })
    }

    /// Adds a step. `claim` is `given |> goal`, each a formula that holds and perhaps `;` and one
    /// that fails. In the rule, `values` and `refutes` are given as text.
    fn step(mut self, removes: &str, claim: &str, mut by: Value) -> Self {
        let sides: Vec<[usize; 2]> = Vec::from_iter(claim.split("|>").map(|side| {
            let (holds, fails) = side.split_once(';').unwrap_or((side, "F"));
            [self.term(holds), self.term(fails)]
        }));
        let paths = [
            "/instance/values/0",
            "/instance/values/1",
            "/instance/values/2",
            "/graft/witnesses/0/refutes",
            "/regrow/witnesses/0/refutes",
            "/mark/guard",
            "/mark/reach/unless",
        ];
        for path in paths {
            if let Some(text) = by.pointer_mut(path) {
                *text = self.term(text.as_str().unwrap()).into();
            }
        }
        let removes = Vec::from_iter(removes.split(' '));
        self.push(
            "steps",
            json!({ "removes": removes, "given": sides[0], "goal": sides[1], "by": by }),
        );
        self
    }

    fn evident(self, claim: &str) -> Self {
        self.step("p", claim, json!({ "cases": [] }))
    }

    fn setting(self, variable: &str, values: &[&str], claim: &str) -> Self {
        self.step(
            variable,
            claim,
            json!({ "instance": { "variable": variable, "values": values } }),
        )
    }

    fn by(self, claim: &str, rule: Value) -> Self {
        self.step("p", claim, rule)
    }

    fn block(mut self, quantifiers: usize, answer: &str) -> Self {
        let (answer, step) = (self.term(answer), self.file["steps"].as_array().unwrap().len() - 1);
        self.push("blocks", json!({ "part": quantifiers - 1, "quantifiers": quantifiers, "answer": answer, "step": step }));
        self
    }

    /// Makes the last step one of K.
    fn in_k(mut self) -> Self {
        self.file["steps"].as_array_mut().unwrap().last_mut().unwrap()["in_k"] = true.into();
        self
    }

    fn reducing(self, claim: &str) -> Self {
        self.by(claim, json!({ "reduce": 0 }))
    }

    fn meaning(self, plain: &str) -> Self {
        Self { plain: parse(plain), ..self }
    }

    fn finished(mut self) -> (Certificate, Formula) {
        if self.file["blocks"] == json!([]) && self.file["steps"] != json!([]) {
            let answer = self.file["answer"].as_str().unwrap().to_owned();
            self = self.block(1, &answer);
        }
        (serde_json::from_value(self.file).unwrap(), self.plain)
    }
}

fn glue(children: usize, witnesses: &[usize]) -> Value {
    json!({ "glue": [{ "agent": null, "children": children, "witnesses": witnesses }] })
}

fn regrow(children: usize) -> Value {
    json!({ "regrow": { "children": children, "witnesses": [] } })
}

fn graft(tree: usize) -> Value {
    json!({ "graft": { "tree": tree, "witnesses": [] } })
}

fn graft_against(step: usize, refutes: &str, modal: bool) -> Value {
    json!({ "graft": { "tree": 0, "witnesses": [{ "step": step, "refutes": refutes, "modal": modal }] } })
}

fn mark(guard: &str, reach: Value) -> Value {
    json!({ "mark": { "variable": "p", "guard": guard, "reach": reach } })
}

/// A forged proof that `r | (r -> q)` is a theorem of IL, on the ground that later worlds have
/// `r -> q` by the step `first`.
fn excluded_middle(first: &str) -> Forgery {
    claiming(IL, "forall p. q -> r -> q", "r | (r -> q)")
        .evident(first)
        .by("T; r | (r -> q) |> F", regrow(0))
}

/// Lists the forgeries by what stops them. The match fails the build if a requirement has none.
macro_rules! forgeries {
    ($($requirement:ident => [$($forgery:expr),+ $(,)?],)*) => {{
        let _ = |requirement| match requirement {
            KnownTerm | KnownStep | KnownKind | KnownPart | Language | SomeValue | Resolved => (),
            // Forged proofs have a test of their own.
            KnownNode | KnownLemma | NodeIsNew | NodeIsFormula => (),
            LemmaByMeaning | LemmaByUnits | LemmaBySuccessor => (),
            $($requirement => (),)*
        };
        vec![$($(($requirement, $forgery),)+)*]
    }};
}

#[rustfmt::skip]
fn forgeries() -> Vec<(Requirement, Forgery)> {
    forgeries! {
        RuleOfLogic => [
            q_for_nothing(K).evident("T |> T").setting("p", &["T"], "T |> p").by("T |> q", graft_against(1, "~p", false)),
            // In GL a world of depth 2 has depth 1 as well.
            claiming(GL, "exists p. []~p & [][]p", "T").by("T |> []~p & [][]p", mark("T", json!({ "depth": 1 }))),
            // A path that never ends is no ground for an induction.
            q_for_nothing(KT).by("T |> q", glue(0, &[])),
            // In KM the last world cannot get a later copy of itself.
            claiming(KM, "forall p. p | ~p", "F").setting("p", &["F"], "T |> T").setting("p", &["T"], "T |> p").by("T |> T; p | ~p", graft_against(1, "~p", false)),
        ],
        PremiseOfLogic => [
            claiming(KT, "exists p. ~p & []p", "T").setting("p", &["F", "T"], "T |> ~p & []p").in_k(),
            claiming(S5, "exists p. ~p & []p", "T").setting("p", &["F", "T"], "T |> ~p & []p").in_k().by("T |> ~p & []p", json!({ "cases": [0] })),
            q_for_nothing(KD).reducing("T |> q"),
        ],
        ReduceApplies => [q_for_nothing(KD).evident("q |> q").in_k().reducing("T |> q")],
        ReduceIsFlat => [
            claiming(K45, "exists p. []p & [][]~p", "T").setting("p", &["p", "T", "F"], "T |> []p & [][]~p").in_k().reducing("T |> []p & [][]~p"),
        ],
        ReduceReaches => [
            q_for_nothing(KD).evident("T |> T").in_k().reducing("T |> q"),
            // The root must have the bodies of its boxes.
            claiming(KT, "exists p. ~p & []p", "T").setting("p", &["F", "T"], "T |> ~p & []p").in_k().reducing("T |> ~p & []p"),
        ],
        // Where q holds, all later worlds get p, and then only the root can have r without it.
        MarkIsEnough => [
            claiming(KM, "exists p. (q -> []p) & ((r -> p) -> s)", "(~r -> s) & (q -> []s)")
                .by("(~r -> s) & (q -> []s) |> (q -> []p) & ((r -> p) -> s)", mark("q", json!("modal"))),
        ],
        GivenIsFree => [
            q_for_nothing(K).setting("p", &["T"], "~p |> p").setting("p", &["F"], "p |> ~p").by("T |> q", json!({ "cases": [0, 1] })),
        ],
        PremiseRemovesNoMore => [
            q_for_nothing(K).setting("q", &["T"], "T |> q").by("T |> q", json!({ "cases": [0] })),
            // An open claim under Chain. The first link makes the tree higher, so that the second finds
            // the whole tree among the children, and takes for granted what is to be shown of it.
            claiming(IL, "exists p r. ~~q", "T")
                .setting("r", &["T"], "T |> ~~r")
                .step("r", "T |> ~~r; r", graft(0))
                .step("p", "~~r; r |> r -> ~~q", regrow(3))
                .step("p r", "T |> ~~r & (r -> ~~q)", json!({ "chain": [1, 2] }))
                .block(2, "T"),
        ],
        // Inductions that do not descend.
        Descends => [
            q_for_nothing(K).by("T |> q", json!({ "cases": [0] })),
            q_for_nothing(GL).by("T |> q", json!({ "cases": [1] })).by("T |> q", json!({ "chain": [0] })),
            q_for_nothing(K).by("T |> q", json!({ "instance": { "variable": "p", "values": ["p"], "after": 0 } })),
            q_for_nothing(IL).by("T |> q", graft(0)),
            claiming(IL, "forall p. q", "F").by("T |> T; q", json!({ "later": 0 })),
            claiming(K, "exists p. ~[]~q", "~[]F").evident("T |> T").by("T |> q", json!({ "cases": [1] })).by("~[]F |> ~[]~q", glue(0, &[1])),
        ],
        CasesCover => [q_for_nothing(K).evident("T |> q"), q_for_nothing(IL).evident("q |> q").by("T |> q", json!({ "cases": [0] }))],
        CaseReaches => [q_for_nothing(K).evident("T |> T").by("T |> q", json!({ "cases": [0] }))],
        InstanceRemoves => [
            q_for_nothing(K).by("T |> q", json!({ "instance": { "variable": "q", "values": ["T"] } })),
            q_for_nothing(IL).by("T |> q", json!({ "mark": { "variable": "q", "guard": "T", "reach": { "unless": "F" } } })),
        ],
        InstanceDepths => [
            claiming(GL, "exists p. []p & [][]~p", "T").setting("p", &["p", "T", "F"], "T |> []p & [][]~p"),
            claiming(ISL, "exists p. p & []~p", "T").setting("p", &["T", "F"], "T |> p & []~p"),
            claiming(KT, "exists p. p & []~p", "T").setting("p", &["T", "F"], "T |> p & []~p"),
        ],
        InstanceApplies => [
            q_for_nothing(K).evident("q |> q").by("T |> q", json!({ "instance": { "variable": "p", "values": ["T"], "after": 0 } })),
        ],
        InstanceReaches => [
            q_for_nothing(K).setting("p", &["T"], "T |> q"),
            // The last value is for all deeper worlds too.
            claiming(K, "exists p. []p & []~p", "T").setting("p", &["F", "T"], "T |> []p & []~p"),
        ],
        MarkReaches => [
            claiming(K, "exists p. (q -> []p) & []~p", "T").by("T |> (q -> []p) & []~p", mark("q", json!({ "depth": 0 }))),
            // The guard may also come to hold at a later world.
            claiming(GL, "exists p. [](q -> []p) & []~p", "T").by("T |> [](q -> []p) & []~p", mark("q", json!("below"))),
            claiming(ISL, "exists p. (q -> []p) & (r | ~p)", "(q -> r | []F)").by("q -> r | []F |> (q -> []p) & (r | ~p)", mark("q", json!("modal"))),
            claiming(IL, "exists p. (q -> s | p) & (r | ~p)", "q -> s | r").by("q -> s | r |> (q -> s | p) & (r | ~p)", mark("q", json!({ "unless": "s" }))),
        ],
        ChainApplies => [q_for_nothing(K).evident("q |> q").by("T |> q", json!({ "chain": [0] }))],
        ChainKeeps => [
            q_for_nothing(K).setting("p", &["T"], "T |> p").setting("p", &["F"], "T |> ~p").by("T |> q", json!({ "chain": [0, 1] })),
        ],
        ChainReaches => [q_for_nothing(K).by("T |> q", json!({ "chain": [] }))],
        GlueOnce => [
            claiming(K, "exists p. []F", "T").setting("p", &["T"], "T |> p").setting("p", &["F"], "T |> ~p").by("T |> []F", json!({
                "glue": [{ "agent": null, "children": 0, "witnesses": [] }, { "agent": null, "children": 1, "witnesses": [] }]
            })),
        ],
        GlueApplies => [claiming(K, "exists p. []q", "T").evident("q |> q").by("T |> []q", glue(0, &[]))],
        GlueHoldsOn => [
            claiming(GL, "exists p. [](p & []~p)", "T").setting("p", &["T", "F"], "T |> p & []~p").by("T |> [](p & []~p)", glue(0, &[])),
        ],
        GlueWitness => [
            claiming(K, "exists p. []F", "T").setting("p", &["T"], "T |> p").setting("p", &["F"], "T |> ~p").by("T |> []F", glue(0, &[1])),
        ],
        GlueReaches => [
            q_for_nothing(K).by("T |> q", json!({ "glue": [] })),
            // A witness needs a world to be made from, and one agent's children are not another's.
            claiming(K, "exists p. ~[]~p", "T").evident("T |> T").setting("p", &["T"], "T |> p").by("T |> ~[]~p", glue(0, &[1])),
            claiming(K, "exists p. [a]q", "T").evident("T |> T").by("T |> [a]q", glue(0, &[])),
        ],
        LaterApplies => [claiming(IL, "forall p. q", "F").evident("T; q |> T; q").by("T |> T; q", json!({ "later": 0 }))],
        LaterReaches => [
            q_for_nothing(IL).evident("T |> T").by("T |> q", json!({ "later": 0 })),
            // What holds later need not hold here.
            claiming(IL, "forall p. q -> q", "q | ~q").evident("q |> q").by("T; q | ~q |> F", json!({ "later": 0 })),
        ],
        RegrowPersists => [excluded_middle("T; T |> r -> q")],
        RegrowApplies => [excluded_middle("r -> q |> r -> q")],
        RegrowAppliesModally => [
            claiming(ISL, "exists p. []q", "T").evident("q |> q").by("T |> []q", json!({ "regrow": { "children": 1, "modal_children": 0, "witnesses": [] } })),
        ],
        RegrowOpens => [claiming(ISL, "exists p. []q", "T").by("T |> []q", regrow(0))],
        GraftApplies => [q_for_nothing(IL).evident("q |> q").by("T |> q", graft(0))],
        RootWitness => [
            claiming(IL, "forall p. q", "F").evident("T |> T").by("T |> T; q", graft_against(0, "q", false)),
            // The witness must have what the other children have.
            q_for_nothing(IL).setting("p", &["F"], "T |> ~p").setting("p", &["T"], "T |> p").by("T |> q", graft_against(1, "~p", false)),
        ],
        RootModalWitness => [
            claiming(ISL, "forall p. []q", "[]F").evident("T |> T").by("T; []F |> T; []q", graft_against(0, "q", true)),
            // It must also have the bodies of their boxes.
            claiming(ISL, "forall p. []p -> []p", "[]F").setting("p", &["T"], "T |> []p")
                .setting("p", &["T"], "T |> []p").by("T |> []p; p", graft(1)).by("T; []F |> F", graft_against(2, "p", true)),
        ],
        RootReaches => [
            q_for_nothing(IL).evident("T |> T").by("T |> q", graft(0)),
            // What the child has of p the root need not have, nor an implication that fails at it.
            q_for_nothing(IL).setting("p", &["T"], "T |> p").by("T |> q", graft(0)),
            claiming(IL, "exists p. r -> q", "T").by("T |> r -> q", regrow(0)),
            // In KM the root that loses p may be the only world that refutes `~p`.
            claiming(KM, "forall p. (~p -> q) -> p | q", "q").setting("p", &["T"], "T |> ~p -> q").by("T; q |> ~p -> q; p | q", graft(0))
                .by("T; q |> T; (~p -> q) -> p | q", json!({ "cases": [1] })),
            // A witness that comes no earlier is not one for the root itself.
            claiming(IL, "forall p. q", "F").evident("T |> T").by("T |> T; q", graft_against(1, "q", false)),
            // A witness needs a world to be made from, and a modal one a world that is seen.
            claiming(IL, "forall p. q", "F").evident("T |> T").evident("T; q |> T; q").by("T |> T; q", graft_against(1, "q", false)),
            claiming(ISL, "forall p. []q", "q").evident("T |> T").evident("T; q |> T; q").by("T; q |> T; []q", graft_against(1, "q", true)),
        ],
        BlockIsRun => [claiming(K, "exists q. forall p. p", "T").setting("p", &["T"], "T |> p").block(2, "T").meaning("F")],
        BlockIsFree => [claiming(K, "(exists p. p) | p", "p").setting("p", &["T"], "T |> p").block(1, "p").meaning("T | p")],
        BlockImplies => [
            claiming(K, "exists p. q", "F").evident("F |> q"),
            claiming(IL, "forall p. q", "T").evident("F |> T; q"),
            // Going back through a chain must not pass a link that loses something.
            claiming(K, "exists p. q", "F").evident("F |> q").by("F |> q", json!({ "chain": [0] })),
        ],
        BlockRemovesNoMore => [q_for_nothing(K).setting("q", &["T"], "T |> q")],
        BlockApplies => [q_for_nothing(K).evident("q |> q")],
        BlockReaches => [q_for_nothing(K).evident("T |> T")],
        AnswerIsFree => [claiming(K, "exists p. p & q", "q & (p | ~p)").setting("p", &["T"], "q |> p & q").block(1, "q")],
        AnswerIsEquivalent => [claiming(K, "q", "T"), claiming(K, "q", "F"), claiming(IL, "~~q", "q")],
    }
}

/// Whether testing at worlds, which shares nothing with the rules, refutes `answer`.
fn is_refuted(logic: Logic, question: &Formula, answer: &Formula) -> bool {
    let (mut body, mut bound, mut block) = (question, Vec::new(), None);
    while let Kind::Quantified(quantifier, name, inner) = body.kind() {
        bound.push(name.clone());
        (body, block) = (inner, Some(*quantifier));
    }
    let checker = Checker::new(logic);
    Verdict::Wrong
        == match block {
            Some(quantifier) => checker.check(quantifier, &bound, body, answer).unwrap().verdict(),
            None => checker.check_equivalence(body, answer).unwrap().verdict(),
        }
}

fn unmet(certificate: &Certificate, waived: Option<Requirement>) -> Option<Requirement> {
    let limits = Limits::none();
    let mut kernel = Kernel::new(certificate, &limits);
    kernel.waived = waived;
    run(kernel).unwrap().err().map(|rejection| rejection.requirement)
}

#[test]
fn without_any_one_side_condition_a_false_statement_passes() {
    for (requirement, forgery) in forgeries() {
        let (certificate, plain) = forgery.finished();
        let text = certificate.to_text(Default::default());
        assert!(is_refuted(certificate.logic, &plain, &certificate.answer), "it is true:\n{text}");
        assert_eq!(unmet(&certificate, None), Some(requirement), "{text}");
        assert_eq!(unmet(&certificate, Some(requirement)), None, "{requirement:?}\n{text}");
        let standalone = Checker::new(certificate.logic).with_proofs(&certificate).unwrap();
        let fault = unmet(&standalone, None);
        // A rule of another logic makes nodes that this one lacks.
        let is_foreign = (requirement, fault) == (RuleOfLogic, Some(NodeIsFormula));
        assert!(fault == Some(requirement) || is_foreign, "{fault:?}\n{text}");
    }
}

#[test]
fn what_a_witness_is_given_lacks_all_that_the_step_removes() {
    for (logic, rule) in [(K, glue(0, &[1])), (IL, graft_against(1, "F", false))] {
        let forgery = claiming(logic, "exists p r. T", "T").evident("T |> T").evident("r |> r");
        let (certificate, _) = forgery.step("p r", "T |> T", rule).block(2, "T").finished();
        assert_eq!(unmet(&certificate, None), Some(GivenIsFree));
    }
}

#[test]
fn a_malformed_certificate_is_rejected_with_its_place() {
    let genuine =
        || claiming(IL, "exists p. p & q", "q").setting("p", &["T"], "q |> p & q").block(1, "q");
    let verdict = |file: Value| {
        let certificate: Certificate = serde_json::from_value(file).unwrap();
        // Printing must not panic either.
        assert!(!certificate.to_text(Default::default()).is_empty());
        Checker::new(K).verify(&certificate).unwrap().map(drop).map_err(|why| why.to_string())
    };
    assert_eq!(verdict(genuine().file), Ok(()));
    for (path, value, reason) in [
        ("/terms/0", json!({ "not": 0 }), "term 0: it names a term that does not come before it"),
        ("/terms/1", json!({ "box": [null, 0] }), "term 1: it has a box that the logic lacks"),
        (
            "/steps/0/goal/1",
            json!(usize::MAX),
            "step 0 (instance): it names a term that does not come before it",
        ),
        (
            "/steps/0/by",
            json!({ "later": 7 }),
            "step 0 (later): it names a step that does not exist",
        ),
        (
            "/steps/0/by/instance/values",
            json!([]),
            "step 0 (instance): it gives the variable no value",
        ),
        ("/blocks/0/part", json!(1), "block 0: it names no quantified part of the formula"),
        ("/blocks/0/step", json!(1), "block 0: it names a step that does not exist"),
        ("/blocks/0/quantifiers", json!(0), "block 0: the quantifiers are not a run of like ones"),
        ("/blocks", json!([]), "the statement: it has a quantifier that no earlier block removes"),
        (
            "/answer",
            json!("exists p. p & q"),
            "the statement: it has a quantifier that no earlier block removes",
        ),
        ("/answer", json!("q & []T"), "the statement: it has a box that the logic lacks"),
    ] {
        let mut file = genuine().file;
        *file.pointer_mut(path).unwrap() = value;
        assert_eq!(verdict(file), Err(reason.into()), "{path}");
    }
}
