//! The inner loops, one at a time: `cargo bench --bench inner_loops`.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use uniterp_checker::Checker;
use uniterp_engine::{Engine, Formula, Logic};

const RULES: &str =
    "(a -> (p | b)) & (c -> ~p) & ((p -> d) -> e) & (f -> [](p -> a)) & ([]p -> (b | c))";

fn inner_loops(criterion: &mut Criterion) {
    let formula: Formula = RULES.parse().expect("a formula");
    let p = ["p".parse().expect("a name")];
    criterion.bench_function("parse", |b| b.iter(|| RULES.parse::<Formula>()));
    criterion.bench_function("print", |b| b.iter(|| formula.to_string()));
    for logic in [Logic::K, Logic::GL, Logic::ISL] {
        let (engine, checker) = (Engine::new(logic).jobs(1), Checker::new(logic));
        let plain = engine.clone().shrink(false);
        let unshrunk = plain.exists(&p, &formula).expect("an answer").formula;
        let implication = formula.clone().implies(unshrunk.clone());
        let mut group = criterion.benchmark_group(logic.key());
        group.bench_function("hash-cons", |b| b.iter(|| plain.eval(&unshrunk)));
        group.bench_function("recursion", |b| b.iter(|| plain.exists(&p, &formula)));
        group.bench_function("shrink", |b| b.iter(|| engine.eval(&unshrunk)));
        group.bench_function("exists", |b| b.iter(|| engine.exists(&p, &formula)));
        group.bench_function("checker-prover", |b| b.iter(|| checker.is_valid(&implication)));
    }
}

criterion_group!(benches, inner_loops);
criterion_main!(benches);
