//! Any bytes are refused, or read as an ontology that comes back from each syntax and can be asked about.

#![no_main]

use std::time::Duration;

use uniterp::ontology::{Ontology, Syntax, Task};
use uniterp::{Error, ErrorKind, Formula, Logic, Name, Question, Solver, Verdict};

fn no_bug<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(|error| assert_ne!(error.kind, ErrorKind::Internal, "{error}")).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let solver = Solver::new().timeout(Duration::from_secs(1)).max_memory(100 << 20).jobs(1);
    let Ok(ontology) = Ontology::read_within(bytes, &[], &solver.limits()) else { return };
    // One piece of work for each input keeps the runs short.
    let choice = bytes.iter().fold(0_usize, |sum, &byte| sum.wrapping_add(byte.into()));
    let syntax = [Syntax::Functional, Syntax::OwlXml, Syntax::RdfXml, Syntax::Turtle, Syntax::Text][choice % 5];
    let names = ontology.names();
    let name = names.all().nth(choice / 20 % names.all().count().max(1));
    let iri = name.and_then(|name| Name::verbatim(names.iri(name)?).ok());
    match (choice / 5 % 8, iri) {
        (0, Some(iri)) => _ = no_bug(solver.ask(Question::sat_with(Logic::K, ontology, Formula::var(iri)))),
        (work, iri) => {
            let task = Task::remove(iri.iter().filter(|_| work == 1).map(Name::as_str));
            let Some((view, text)) = no_bug(solver.check(true).forget_into(&ontology, &task, Some(syntax))) else { return };
            let is_wrong = view.check.as_ref().is_some_and(|checks| checks.verdict() == Verdict::Wrong);
            assert!(!is_wrong || view.ontology.may_be_misread(syntax), "{:?} of\n{text}", view.check);
        }
    }
});
