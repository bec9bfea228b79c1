//! Any text is refused, or read as clauses whose projection can be written and read again.

#![no_main]

use std::time::Duration;

use uniterp::syntax::Parser;
use uniterp::{Dialect, ErrorKind, Input, Logic, Quantifier, Question, Removal, Selection, Solver};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let input = Input::new(text, Dialect::Dimacs);
    let variables = input.shown_variables().map_or(Selection::Remove(Vec::new()), Selection::Keep);
    let question = Question::interpolate(Logic::CPC, Removal::new(Quantifier::Exists, variables), input);
    let solver = Solver::new().timeout(Duration::from_secs(1)).max_memory(10 << 20).jobs(1);
    match solver.cnf(true).ask(question) {
        Ok(reply) => {
            let mut reading = Parser::new().reading();
            reading.dimacs(&reply.cnf.unwrap().to_string()).unwrap();
            assert!(reading.take_doubts().is_empty());
        }
        Err(error) => assert_ne!(error.kind, ErrorKind::Internal, "{error}"),
    }
});
