//! Any bytes are refused, or read as an ontology that comes back from each syntax and can be asked about.

#![no_main]

use std::time::Duration;

use uniterp::ontology::{Ontology, Syntax};
use uniterp::{Error, ErrorKind, Formula, Logic, Name, Question, Selection, Solver, Verdict};

const SYNTAXES: [Syntax; 9] = {
    use Syntax::*;
    [Functional, OwlXml, RdfXml, Turtle, NTriples, Manchester, Obo, OboGraphs, Text]
};

fn no_bug<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(|error| assert_ne!(error.kind, ErrorKind::Internal, "{error}")).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let solver = Solver::new().timeout(Duration::from_secs(1)).max_memory(100 << 20).jobs(1);
    let Ok(ontology) = Ontology::read_within(bytes, &[], &solver.limits()) else { return };
    // One piece of work for each input keeps the runs short.
    let choice = bytes.iter().fold(0_usize, |sum, &byte| sum.wrapping_add(byte.into()));
    let syntax = SYNTAXES[choice % SYNTAXES.len()];
    let names = ontology.names();
    let name = names.all().nth(choice / 20 % names.all().count().max(1));
    let iri = name.and_then(|name| Name::verbatim(names.iri(name)?).ok());
    match (choice / SYNTAXES.len() % 8, iri) {
        (0, Some(iri)) => _ = no_bug(solver.ask(Question::sat_with(Logic::K, ontology, Formula::var(iri)))),
        (work, iri) => {
            let names = Selection::Remove(Vec::from_iter(iri.filter(|_| work == 1)));
            let question = Question::forget_into(Logic::K, ontology, names, None, syntax);
            let Some(reply) = no_bug(solver.check(true).ask(question)) else { return };
            let is_ambiguous = reply.ontology().is_some_and(|view| view.may_be_misread(syntax));
            assert!(reply.verdict() != Some(Verdict::Wrong) || is_ambiguous, "{:?} of\n{:?}", reply.check, reply.text());
        }
    }
});
