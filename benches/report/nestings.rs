//! Families of nested boxes, from which p is to be removed where a root sees one cluster.

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(|index| format!("({})", part(index)))).join(separator)
}

fn nested(count: usize, core: &str, around: impl Fn(usize, String) -> String) -> String {
    (0..count).fold(core.into(), |inner, index| around(index, inner))
}

/// A name, and the formula of so many parts.
pub type Nesting = (&'static str, fn(usize) -> String);

pub const NESTINGS: [Nesting; 6] = [
    ("towers", |count| {
        format!("{}(p | a) & {}(~p | b)", "[]<>".repeat(count), "<>[]".repeat(count))
    }),
    ("alternating", |count| {
        nested(count, "p & c", |i, inner| format!("[](a{i} | (b{i} & <>({inner})))"))
            + " & [](p -> d)"
    }),
    ("bounds at each depth", |count| {
        nested(count, "[](p -> c)", |i, inner| format!("[]((a{i} -> p) & (b{i} -> {inner}))"))
    }),
    ("boxes in a box", |count| {
        format!("[]({}) & [](c -> p)", joined(count, " | ", |i| format!("a{i} & [](p -> b{i})")))
    }),
    ("diamonds in a box", |count| {
        format!("[]({}) & [](p -> c)", joined(count, " | ", |i| format!("a{i} & <>(p & b{i})")))
    }),
    ("rules in a box", |count| {
        format!("[]({}) & [](p -> c)", joined(count, " & ", |i| format!("a{i} -> [](b{i} -> p)")))
    }),
];
