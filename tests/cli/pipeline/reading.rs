//! Progress while an ontology is read.

use std::sync::atomic::{AtomicBool, Ordering};

use uniterp::ontology::{Gauge, Limits, Ontology, Syntax};

#[test]
fn the_gauge_rises_to_the_end_in_each_syntax() {
    let term = |n: u32| format!("[Term]\nid: X:{n}\nname: term {n}\nis_a: X:{}\n", n / 2);
    let ontology = Ontology::read(String::from_iter((1..5000).map(term)).as_bytes()).unwrap();
    use Syntax::*;
    for syntax in [Obo, OboGraphs, Functional, Manchester, RdfXml, OwlXml, Turtle, NTriples] {
        let (text, gauge, is_read) =
            (ontology.write(syntax).unwrap(), Gauge::default(), AtomicBool::new(false));
        let seen = std::thread::scope(|scope| {
            scope.spawn(|| {
                let read = Ontology::read_within(
                    text.as_bytes(),
                    &[],
                    &Limits::none().watched_by(gauge.clone()),
                );
                is_read.store(true, Ordering::SeqCst);
                read.unwrap();
            });
            let mut seen = vec![0];
            while !is_read.load(Ordering::SeqCst) {
                seen.push(gauge.percent());
                seen.dedup();
                std::thread::yield_now();
            }
            seen
        });
        assert!(seen.is_sorted() && (50..=100).contains(&gauge.percent()), "{syntax}: {seen:?}");
    }
}
