//! Models as text and as Graphviz graphs.

use std::fmt;

use super::{Model, World};

impl World {
    fn valuation(&self) -> String {
        self.variables.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    }
}

/// `text` as a Graphviz label. Graphviz would read backslash escapes and HTML entities in it.
fn label(text: &str) -> String {
    format!("label=\"{}\"", text.replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;"))
}

impl Model {
    /// The model in Graphviz's DOT language. The order is drawn dashed, without the edges that
    /// follow by transitivity; modal edges are solid.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from(
            "digraph countermodel {\n  rankdir=BT;\n  node [shape=box, style=rounded];\n",
        );
        for (index, world) in self.worlds.iter().enumerate() {
            let root = if index == 0 { ", peripheries=2" } else { "" };
            let text = label(&format!("w{index}: {{{}}}", world.valuation()));
            dot += &format!("  w{index} [{text}{root}];\n");
            for to in &world.later {
                if !world.later.iter().any(|&between| self.worlds[between].later.contains(to)) {
                    dot += &format!("  w{index} -> w{to} [style=dashed];\n");
                }
            }
            for edge in &world.successors {
                let text = edge.agent.as_ref().map(|a| format!(" [{}]", label(&a.to_string())));
                dot += &format!("  w{index} -> w{}{};\n", edge.to, text.unwrap_or_default());
            }
        }
        dot + "}"
    }
}

impl fmt::Display for Model {
    /// One world a line: its true variables, the worlds after it, and those it sees.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, world) in self.worlds.iter().enumerate() {
            write!(f, "{}w{index}: {{{}}}", if index == 0 { "" } else { "\n" }, world.valuation())?;
            for (rank, to) in world.later.iter().enumerate() {
                write!(f, "{} w{to}", if rank == 0 { "  before" } else { "," })?;
            }
            for (rank, edge) in world.successors.iter().enumerate() {
                write!(f, "{} w{}", if rank == 0 { "  sees" } else { "," }, edge.to)?;
                edge.agent.iter().try_for_each(|agent| write!(f, " by {agent}"))?;
            }
        }
        Ok(())
    }
}
