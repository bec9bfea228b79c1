//! Rule sets of any size, each with an answer that is known by construction.

use fastrand::Rng;
use serde::Serialize;

#[derive(Serialize)]
pub struct Problem {
    pub quantifier: &'static str,
    pub variables: String,
    pub formula: String,
    pub answer: String,
}

pub struct Family {
    pub name: &'static str,
    pub logics: &'static [&'static str],
    /// The largest size to try, unless the answer is linear and so can have any number of parts.
    pub largest: Option<usize>,
    pub of_size: fn(usize) -> Problem,
}

const MODAL: &[&str] = &["k", "gl", "isl"];

pub const FAMILIES: &[Family] = &[
    Family { name: "one-sided", logics: MODAL, largest: None, of_size: one_sided },
    Family { name: "two-sided", logics: MODAL, largest: Some(32), of_size: two_sided },
    Family { name: "sparse", logics: MODAL, largest: None, of_size: sparse },
    Family { name: "depths", logics: &["k"], largest: Some(60), of_size: depths },
    Family { name: "relay", logics: MODAL, largest: None, of_size: relay },
    Family { name: "gates", logics: &["k", "il"], largest: None, of_size: gates },
    Family { name: "islands", logics: &["il", "isl"], largest: None, of_size: islands },
    Family { name: "shared guards", logics: MODAL, largest: None, of_size: shared_guards },
    Family { name: "inner boxes", logics: MODAL, largest: None, of_size: inner_boxes },
    Family { name: "either box", logics: MODAL, largest: None, of_size: either_box },
    Family { name: "agents", logics: &["k"], largest: None, of_size: agents },
    Family { name: "forall", logics: &["k", "gl"], largest: None, of_size: forall },
    Family { name: "boxed goal", logics: MODAL, largest: None, of_size: boxed_goal },
    Family { name: "diamonds", logics: &["k", "gl"], largest: None, of_size: diamonds },
    Family { name: "triggers", logics: &["il", "isl"], largest: None, of_size: triggers },
];

/// The conjunction of `rules`, in no particular order.
fn all(rules: impl IntoIterator<Item = String>) -> String {
    let mut rules = Vec::from_iter(rules.into_iter().map(|rule| format!("({rule})")));
    Rng::with_seed(1).shuffle(&mut rules);
    rules.join(" & ")
}

fn each(count: usize, rule: impl Fn(usize) -> String) -> String {
    all((0..count).map(rule))
}

fn names(stem: &str, numbers: std::ops::Range<usize>) -> String {
    Vec::from_iter(numbers.map(|number| format!("{stem}{number}"))).join(",")
}

/// A small formula with variables of its own.
fn bound(stem: char, number: usize) -> String {
    let name = format!("{stem}{number}");
    match Rng::with_seed(number as u64).u8(..5) {
        0 => format!("({name} & {name}x)"),
        1 => format!("({name} | {name}x)"),
        2 => format!("~{name}"),
        3 => format!("[]{name}"),
        _ => name,
    }
}

fn exists(variables: &str, formula: String, answer: String) -> Problem {
    Problem { quantifier: "exists", variables: variables.into(), formula, answer }
}

/// The problem of removing p from `rules` that bound it from below, beside `[](p -> d)`, which
/// makes its best value d.
fn capped(rules: impl Fn(&str) -> String) -> Problem {
    exists("p", format!("{} & [](p -> d)", rules("p")), rules("d"))
}

fn lower_bounds(count: usize, of: &str) -> String {
    each(count, |i| format!("a{i} -> []({} -> {of})", bound('b', i)))
}

fn one_sided(count: usize) -> Problem {
    capped(|p| lower_bounds(count, p))
}

/// Lower and upper bounds under guards, each on the variable that is chosen for it.
fn bounds(count: usize, variables: usize, choose: impl Fn(usize) -> [usize; 2]) -> Problem {
    let (mut rules, mut uppers) = (Vec::new(), vec![Vec::new(); variables]);
    for i in 0..count {
        let [lower, upper] = choose(i);
        rules.push(format!("a{i} -> []({} -> p{lower})", bound('b', i)));
        rules.push(format!("c{i} -> [](p{upper} -> {})", bound('d', i + 1)));
        uppers[upper].push(i);
    }
    let pairs = (0..count).flat_map(|i| uppers[choose(i)[0]].iter().map(move |&j| (i, j)));
    let pair = |(i, j)| format!("a{i} & c{j} -> []({} -> {})", bound('b', i), bound('d', j + 1));
    exists(&names("p", 0..variables), all(rules), all(pairs.map(pair)))
}

fn two_sided(count: usize) -> Problem {
    bounds(count, 1, |_| [0, 0])
}

fn sparse(count: usize) -> Problem {
    let variables = count.div_ceil(2);
    bounds(count, variables, |i| [i / 2, Rng::with_seed(i as u64).usize(..variables)])
}

fn depths(count: usize) -> Problem {
    let boxes = |i| "[]".repeat(i + 1);
    let both = |i| format!("(a{i} -> {0}(b{i} -> p)) & (c{i} -> {0}(p -> d{i}))", boxes(i));
    exists(
        "p",
        each(count, both),
        each(count, |i| format!("a{i} & c{i} -> {}(b{i} -> d{i})", boxes(i))),
    )
}

fn relay(count: usize) -> Problem {
    let guards = names("a", 0..count).replace(',', " & ");
    let rules = each(count, |i| format!("a{i} -> [](p{i} -> p{})", i + 1));
    exists(&names("p", 1..count), rules, format!("{guards} -> [](p0 -> p{count})"))
}

fn gates(count: usize) -> Problem {
    let around = |i: usize| match Rng::with_seed(i as u64).u8(..3) {
        0 => ("((".into(), format!(" | x{i}) & y{i})")),
        1 => ("((".into(), format!(" & x{i}) | y{i})")),
        _ => (format!("((x{i} -> "), format!(") & y{i})")),
    };
    let rules = each(count, |i| format!("t{} <-> {}t{i}{}", i + 1, around(i).0, around(i).1));
    let before: String = (0..count).rev().map(|i| around(i).0).collect();
    let after: String = (0..count).map(|i| around(i).1).collect();
    exists(&names("t", 1..count), rules, format!("t{count} <-> {before}t0{after}"))
}

fn islands(count: usize) -> Problem {
    let rules = each(count, |i| format!("r{i} <-> (p{i} -> q{i}) | ((p{i} -> q{i}) -> q{i})"));
    exists(&names("p", 0..count), rules, each(count, |i| format!("(r{i} -> q{i}) -> r{i}")))
}

fn shared_guards(count: usize) -> Problem {
    let guard = |i| format!("{} & (e{} | f)", bound('a', i / 3), i % 4);
    capped(|p| each(count, |i| format!("{} -> [](b{i} -> {p})", guard(i))))
}

fn inner_boxes(count: usize) -> Problem {
    let rules = |p| each(count, |i| format!("a{i} -> [](e{i} -> [](b{i} -> {p}))"));
    exists("p", format!("{} & [][](p -> d)", rules("p")), rules("d"))
}

fn either_box(count: usize) -> Problem {
    capped(|p| each(count, |i| format!("a{i} -> [](b{i} -> {p}) | [](e{i} -> {p})")))
}

fn agents(count: usize) -> Problem {
    let lower = each(count, |i| format!("a{i} -> [r{}](b{i} -> p)", i % 3));
    let upper = each(3, |k| format!("c{k} -> [r{k}](p -> d{k})"));
    let answer = each(count, |i| format!("a{i} & c{0} -> [r{0}](b{i} -> d{0})", i % 3));
    exists("p", format!("{lower} & {upper}"), answer)
}

fn forall(count: usize) -> Problem {
    let formula = format!("{} -> <>(p & ~d)", lower_bounds(count, "p"));
    Problem {
        quantifier: "forall",
        ..exists("p", formula, format!("~({})", lower_bounds(count, "d")))
    }
}

fn boxed_goal(count: usize) -> Problem {
    let Problem { formula, answer, .. } = one_sided(count);
    let [formula, answer] = [formula, answer].map(|rules| format!("[]({rules} -> g)"));
    Problem { quantifier: "forall", ..exists("p", formula, answer) }
}

fn diamonds(count: usize) -> Problem {
    let some = |p: &str| format!("(x -> <>(y & {p})) & (u -> <>(v | {p})) & <>(w & {p})");
    capped(|p| format!("{} & {}", lower_bounds(count, p), some(p)))
}

fn triggers(count: usize) -> Problem {
    let needs = |p: &str| each(count, |i| format!("(b{i} -> {p}) -> a{i}"));
    // Where p holds, so does every a.
    let settled = names("a", 0..count).replace(',', " & ");
    let formula = format!("{} & (c -> p) & ((p -> d) -> e)", needs("p"));
    exists("p", formula, format!("{} & (({settled} -> d) -> e)", needs("c")))
}
