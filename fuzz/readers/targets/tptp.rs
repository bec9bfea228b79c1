//! Any text is refused, or read as a TPTP problem whose formula can be printed and read again.

#![no_main]

use uniterp::syntax::Parser;
use uniterp::syntax::problems::tptp_logic;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let logic = tptp_logic(text).ok().flatten();
    let parser = logic.into_iter().fold(Parser::new(), Parser::logic);
    let mut reading = parser.reading();
    let Ok(problem) = reading.tptp(text) else { return };
    reading.take_doubts();
    let formula = problem.sequent.to_formula();
    if formula.places() < 10_000 {
        assert_eq!(formula.to_string().parse().ok(), Some(formula));
    }
});
