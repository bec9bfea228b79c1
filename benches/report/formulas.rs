//! Families of formulas that are long or hard.

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

pub fn wide() -> String {
    joined(180_000, " & ", |i| format!("(a{i} -> p | b{i}) & (p -> c{i})"))
}

pub fn equivalences(count: usize) -> String {
    format!("p <-> {} <-> ~p", joined(count, " <-> ", |i| format!("a{i}")))
}

pub fn pigeonhole() -> String {
    const HOLES: usize = 12;
    let placed = |pigeon| format!("({})", joined(HOLES, " | ", |hole| format!("a{pigeon}_{hole}")));
    let clash = |a, b| joined(HOLES, " | ", |hole| format!("a{a}_{hole} & a{b}_{hole}"));
    let clashes = joined(HOLES, " | ", |a| joined(a + 1, " | ", |b| clash(a + 1, b)));
    format!("{} -> p | {clashes}", joined(HOLES + 1, " & ", placed))
}

/// Rules whose `forall p` has a part for each subset of them.
pub fn guarded_boxes() -> String {
    let rules =
        |i| format!("(a{i} -> [](p | b{i})) & (c{i} -> [](p -> d{i})) & ([](e{i} -> p) -> f{i})");
    format!("{} -> []p | q", joined(20, " & ", rules))
}

pub fn nested(parts: usize) -> String {
    format!("{}p{}", "(".repeat(parts), joined(parts, "", |index| format!(" -> b{})", index + 1)))
}

pub fn chain(parts: usize) -> String {
    let inner = joined(parts - 1, " ", |index| format!("x{}", index + 1));
    let links = joined(parts, " & ", |index| format!("(x{index} -> x{})", index + 1));
    format!("exists {inner}. {links}")
}

pub fn small_core(parts: usize) -> String {
    let others = joined(parts, "", |index| format!(" & (c{index} -> (d{index} | c{}))", index + 1));
    format!("exists p. (a -> (p | b)) & (c0 -> ~p) & ((p -> d) -> e){others}")
}

/// A path of this many worlds, at each of which all the boxes above it hold in GL.
pub fn long_path(depth: usize) -> String {
    format!("{}(p -> q) & {}(p & r)", "[]".repeat(depth), "<>".repeat(depth))
}
