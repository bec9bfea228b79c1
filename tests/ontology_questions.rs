//! An ontology goes through `Question` and `Reply`, as any other axioms do.
#![cfg(feature = "ontology")]

use uniterp::Logic::{GL, K};
use uniterp::ontology::{Ontology, Syntax, Task};
use uniterp::{
    Deadline, ErrorKind, Name, Outcome, Question, Reply, Selection, Solver, Verdict, Warning,
};

fn kitchen() -> Ontology {
    Ontology::read(include_bytes!("ontologies/kitchen.ofn")).unwrap()
}

fn names(texts: &[&str]) -> Vec<Name> {
    texts.iter().map(|text| Name::verbatim(text).unwrap()).collect()
}

#[test]
fn a_view_is_asked_for_by_label_and_answers_further_questions() {
    let (solver, going) =
        (Solver::new().check(true), Selection::Remove(names(&["buffalo mozzarella"])));
    let reply =
        solver.ask(Question::forget_into(K, kitchen(), going, None, Syntax::Turtle)).unwrap();
    let Outcome::View { removed: 1, ontology: Some(result), .. } = &reply.outcome else {
        panic!("{reply:?}")
    };
    assert_eq!(
        (&result.removed, reply.verdict()),
        (&names(&["Mozzarella"]), Some(Verdict::Proved))
    );
    let written = Ontology::read(reply.text().unwrap().as_bytes()).unwrap();
    for view in [written, reply.ontology().unwrap().clone()] {
        assert!(view.names().find("Mozzarella").is_err());
        let cheesy =
            solver.ask(Question::prove_from(K, view, "Margherita -> CheesyPizza")).unwrap();
        assert!(matches!(cheesy.outcome, Outcome::Valid { .. }));
    }
}

#[test]
fn the_question_and_its_reply_survive_serde() {
    let going = Selection::Remove(names(&["Mozzarella"]));
    let question = Question::forget_into(K, kitchen(), going, None, Syntax::Functional);
    let stored: Question =
        serde_json::from_str(&serde_json::to_string(&question).unwrap()).unwrap();
    let [reply, again] = [question, stored].map(|question| Solver::new().ask(question).unwrap());
    let back: Reply = serde_json::from_str(&serde_json::to_string(&reply).unwrap()).unwrap();
    assert_eq!((again.text(), back.text()), (reply.text(), reply.text()));
    assert_eq!(back.ontology().unwrap().write(Syntax::Functional).unwrap(), reply.text().unwrap());
}

#[test]
fn the_reply_has_the_warnings_and_a_strict_solver_heeds_them() {
    let question =
        || Question::forget(K, kitchen(), Selection::Keep(names(&["Pizza", "Food"])), None);
    let warnings = Solver::new().ask(question()).unwrap().warnings;
    assert!(matches!(warnings[0], Warning::UnlistedProperties { count: 3, .. }), "{warnings:?}");
    let strict = Solver::new().strict(true);
    assert_eq!(strict.ask(question()).unwrap_err().kind, ErrorKind::Strict);
    let forgotten = strict.forget(&kitchen(), &Task::keep(["Pizza", "Food"])).unwrap();
    assert_eq!((forgotten.unlisted_roles, forgotten.warnings), (Some(3), warnings));
}

#[test]
fn a_question_that_does_not_apply_or_has_no_time_is_refused() {
    let going = |name| Selection::Remove(names(&[name]));
    for (question, cause) in [
        (Question::forget(GL, kitchen(), going("Ham"), None), "logic is K"),
        (Question::forget(K, kitchen(), going("Jam"), None), "Ham"),
        (Question::forget_into(GL, "p", going("p"), None, Syntax::Turtle), "is no ontology"),
        (Question::compare(K, kitchen(), "Ham", None), "only one of the two"),
        (Question::compare(K, "Ham", kitchen(), None), "only one of the two"),
    ] {
        let error = Solver::new().ask(question).unwrap_err();
        assert!(
            error.kind == ErrorKind::Inapplicable && error.message.contains(cause),
            "{error:?}"
        );
    }
    let cancelled = Deadline::never();
    cancelled.cancel();
    let late =
        Solver::new().deadline(cancelled).ask(Question::forget(K, kitchen(), going("Ham"), None));
    assert_eq!(late.unwrap_err().kind, ErrorKind::Timeout);
}
