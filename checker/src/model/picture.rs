//! A model as an SVG picture, with its root at the bottom.

use std::collections::BTreeMap;

use super::Model;

const ROW: f64 = 84.0;
const NODE_HEIGHT: f64 = 30.0;
const GAP: f64 = 36.0;
/// The room beside a world for its loop, in pixels.
const LOOP: f64 = 20.0;
const LETTER: f64 = 8.2;
const INK: &str = "#1d2129";
const ORDER_COLOUR: &str = "#7a818e";
const MODAL_COLOUR: &str = "#3f6fc4";

struct Arrow {
    from: usize,
    to: usize,
    is_modal: bool,
    /// The agents of the arrow; empty if it is only that of the unnamed box.
    label: String,
}

#[derive(Clone, Default)]
struct Node {
    label: String,
    level: usize,
    /// The horizontal position of the world's centre.
    x: f64,
    y: f64,
    width: f64,
    /// The room on the world's left.
    margin: f64,
}

impl Model {
    /// The model as a self-contained SVG picture. The order is dashed and modal edges are solid.
    /// Edges that follow by transitivity are left out, except iSL's modal ones; a cluster has an
    /// outline in place of its edges.
    ///
    /// ```
    /// # use uniterp_checker::{Model, World};
    /// let model = Model::new(uniterp_syntax::Logic::K, vec![World::default()])?;
    /// assert!(model.to_svg().contains(">w0</text>"));
    /// # Ok::<(), uniterp_checker::FrameError>(())
    /// ```
    pub fn to_svg(&self) -> String {
        let (arrows, cluster) = match self.frames().clustered {
            true => (Vec::new(), self.targets(0).collect()),
            false => (self.arrows(), Vec::new()),
        };
        let (nodes, width, height) = self.lay_out(&arrows, &cluster);
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="kripke" width="{width:.0}" height="{height:.0}" role="img" aria-label="{}" font-family="sans-serif" font-size="14" text-anchor="middle"><defs>{}{}</defs>"#,
            escaped(&spoken(&nodes, &arrows, &cluster)),
            head(false),
            head(true),
        );
        svg += &outline(&cluster, &nodes);
        for arrow in &arrows {
            let is_twinned = arrows
                .iter()
                .filter(|other| (other.from, other.to) == (arrow.from, arrow.to))
                .count()
                > 1;
            svg += &arrow.drawn(&nodes[arrow.from], &nodes[arrow.to], is_twinned);
        }
        svg.extend(nodes.iter().enumerate().map(|(index, node)| node.drawn(index == 0)));
        svg + "</svg>"
    }

    fn targets(&self, world: usize) -> impl Iterator<Item = usize> {
        self.worlds[world].successors.iter().map(|edge| edge.to)
    }

    fn arrows(&self) -> Vec<Arrow> {
        let (frames, mut arrows) = (self.frames(), Vec::new());
        let hides_modal = frames.strict || frames.transitive && !frames.ordered;
        for (from, world) in self.worlds.iter().enumerate() {
            let is_next =
                |to: &usize| !world.later.iter().any(|&via| self.worlds[via].later.contains(to));
            let order = world.later.iter().copied().filter(|to| !frames.strict && is_next(to));
            arrows.extend(order.map(|to| Arrow {
                from,
                to,
                is_modal: false,
                label: String::new(),
            }));
            let mut agents: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
            for edge in &world.successors {
                agents
                    .entry(edge.to)
                    .or_default()
                    .push(edge.agent.as_ref().map_or("□", |a| a.as_str()));
            }
            let follows = |to| self.targets(from).any(|via| self.targets(via).any(|end| end == to));
            for (to, agents) in agents.into_iter().filter(|(to, _)| !hides_modal || !follows(*to)) {
                let label = if agents == ["□"] { String::new() } else { agents.join(", ") };
                arrows.push(Arrow { from, to, is_modal: true, label });
            }
        }
        arrows
    }

    /// Puts each world one row above the highest that leads to it from a lower number. Gives the
    /// picture's width and height too.
    fn lay_out(&self, arrows: &[Arrow], cluster: &[usize]) -> (Vec<Node>, f64, f64) {
        let mut nodes = Vec::from_iter(self.worlds.iter().enumerate().map(|(index, world)| {
            let variables = Vec::from_iter(world.variables.iter().map(|name| name.as_str()));
            let colon = if variables.is_empty() { "" } else { ": " };
            let label = format!("w{index}{colon}{}", variables.join(", "));
            Node { width: 26.0 + length(&label), label, ..Node::default() }
        }));
        for Arrow { from, to, label, .. } in arrows {
            if from == to {
                nodes[*to].margin = LOOP + length(label);
            } else if from < to {
                nodes[*to].level = nodes[*to].level.max(nodes[*from].level + 1);
            }
        }
        if !cluster.contains(&0) {
            cluster.iter().for_each(|&world| nodes[world].level = 1);
        }
        let top = nodes.iter().map(|node| node.level).max().unwrap_or(0);
        let mut spans = vec![0.0; top + 1];
        nodes.iter().for_each(|node| spans[node.level] += node.margin + node.width + GAP);
        // Arrows that skip a row, or lead back, bend outwards.
        let longest_label = arrows.iter().map(|arrow| length(&arrow.label)).fold(0.0, f64::max);
        let width =
            spans.iter().copied().fold(0.0, f64::max) + 90.0 + 30.0 * top as f64 + longest_label;
        let mut lefts = Vec::from_iter(spans.iter().map(|span| (width - span + GAP) / 2.0));
        for node in &mut nodes {
            node.x = lefts[node.level] + node.margin + node.width / 2.0;
            node.y = (top - node.level) as f64 * ROW + 28.0;
            lefts[node.level] += node.margin + node.width + GAP;
        }
        (nodes, width, top as f64 * ROW + 56.0)
    }
}

impl Node {
    fn drawn(&self, is_root: bool) -> String {
        let Self { x, y, width, .. } = self;
        let (class, colour, stroke) =
            if is_root { ("root", INK, 2.5) } else { ("world", ORDER_COLOUR, 1.0) };
        format!(
            r#"<g class="{class}"><rect x="{:.1}" y="{:.1}" width="{width:.1}" height="{NODE_HEIGHT}" rx="15" fill="white" stroke="{colour}" stroke-width="{stroke}"/><text x="{x:.1}" y="{y:.1}" dominant-baseline="central" fill="{INK}">{}</text></g>"#,
            x - width / 2.0,
            y - NODE_HEIGHT / 2.0,
            escaped(&self.label),
        )
    }
}

impl Arrow {
    /// The SVG for this arrow. `is_twinned` says that both the order and a modal edge lead `from`
    /// the one world `to` the other.
    fn drawn(&self, from: &Node, to: &Node, is_twinned: bool) -> String {
        let (class, colour) = look(self.is_modal);
        let (path, [x, y]) = match self.from == self.to {
            true => self.loop_at(to),
            false => self.curve(from, to, is_twinned),
        };
        let is_loop = if self.from == self.to { " loop" } else { "" };
        let dashes = if self.is_modal { "none" } else { "5 4" };
        let mut svg = format!(
            r#"<path class="{class}{is_loop}" d="{path}" fill="none" stroke="{colour}" stroke-width="1.6" stroke-dasharray="{dashes}" marker-end="url(#{class}-head)"/>"#
        );
        if !self.label.is_empty() {
            svg += &format!(
                r#"<text class="agent" x="{x:.1}" y="{y:.1}" dominant-baseline="central" fill="{colour}" stroke="white" stroke-width="5" paint-order="stroke">{}</text>"#,
                escaped(&self.label)
            );
        }
        svg
    }

    /// The SVG path of a loop at `node`, and the place of its label. Loops go on the left, as modal
    /// edges bend to the right.
    fn loop_at(&self, node: &Node) -> (String, [f64; 2]) {
        let left = node.x - node.width / 2.0;
        let path = format!("M{:.1} {:.1} c-34 -18 -34 36 -2 18", left + 4.0, node.y - 9.0);
        (path, [left - LOOP - 8.0 - length(&self.label) / 2.0, node.y])
    }

    fn curve(&self, from: &Node, to: &Node, is_twinned: bool) -> (String, [f64; 2]) {
        let (half, rows) = (NODE_HEIGHT / 2.0, from.level.abs_diff(to.level) as f64);
        let (start, end, bend) = if to.level > from.level {
            let side = if self.is_modal { 1.0 } else { -1.0 };
            let shift = side * (10.0 * (rows - 1.0) + if is_twinned { 7.0 } else { 0.0 });
            let bend = if rows > 1.0 { side * (40.0 + 30.0 * rows) } else { 0.0 };
            ([from.x + shift, from.y - half], [to.x + shift, to.y + half + 2.0], [bend, 0.0])
        } else if to.level < from.level {
            let right = |node: &Node| [node.x + node.width / 2.0 + 1.0, node.y];
            (right(from), right(to), [30.0 + 30.0 * rows, 0.0])
        } else {
            ([from.x, from.y - half], [to.x, to.y - half - 2.0], [0.0, -22.0])
        };
        let middle =
            |share: f64| [0, 1].map(|axis| (start[axis] + end[axis]) / 2.0 + share * bend[axis]);
        let [start, control, end] =
            [start, middle(1.0), end].map(|[x, y]| format!("{x:.1} {y:.1}"));
        (format!("M{start} Q{control} {end}"), middle(0.5))
    }
}

/// An outline round the `cluster`, with an arrow from the root if that is outside.
fn outline(cluster: &[usize], nodes: &[Node]) -> String {
    let (Some(&first), Some(&last)) = (cluster.first(), cluster.last()) else {
        return String::new();
    };
    let (first, last, root) = (&nodes[first], &nodes[last], &nodes[0]);
    let (left, right) = (first.x - first.width / 2.0 - 10.0, last.x + last.width / 2.0 + 10.0);
    let mut svg = format!(
        r#"<rect class="cluster" x="{left:.1}" y="{:.1}" width="{:.1}" height="{}" rx="10" fill="none" stroke="{MODAL_COLOUR}" stroke-width="1.6"/>"#,
        first.y - NODE_HEIGHT / 2.0 - 10.0,
        right - left,
        NODE_HEIGHT + 20.0,
    );
    if !cluster.contains(&0) {
        let rim = Node { x: root.x, y: first.y + 10.0, level: 1, ..Node::default() };
        svg += &Arrow { from: 0, to: cluster[0], is_modal: true, label: String::new() }
            .drawn(root, &rim, false);
    }
    svg
}

/// The class and the colour of an arrow.
fn look(is_modal: bool) -> (&'static str, &'static str) {
    if is_modal { ("modal", MODAL_COLOUR) } else { ("order", ORDER_COLOUR) }
}

fn head(is_modal: bool) -> String {
    let (class, colour) = look(is_modal);
    format!(
        r#"<marker id="{class}-head" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L8 4L0 8z" fill="{colour}"/></marker>"#
    )
}

/// The picture in words, for a screen reader.
fn spoken(nodes: &[Node], arrows: &[Arrow], cluster: &[usize]) -> String {
    let edges = arrows.iter().map(|Arrow { from, to, is_modal, .. }| {
        format!("w{from} {} w{to}", if *is_modal { "sees" } else { "is before" })
    });
    let members = Vec::from_iter(cluster.iter().map(|world| format!("w{world}"))).join(", ");
    let cluster = (!cluster.is_empty()).then(|| format!("each world sees {members}"));
    Vec::from_iter(nodes.iter().map(|node| node.label.clone()).chain(edges).chain(cluster))
        .join("; ")
}

fn length(text: &str) -> f64 {
    LETTER * text.chars().count() as f64
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML has no way to write these two.
    text.replace('"', "&quot;").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use uniterp_syntax::{Logic, Name};

    use crate::{Edge, Model, World};

    fn picture(logic: Logic, edges: &[&[usize]], variable: &str) -> String {
        let world = |seen: &&[usize]| World {
            variables: [Name::verbatim(variable).unwrap()].into(),
            successors: seen.iter().map(|&to| Edge { to, agent: None }).collect(),
            ..World::default()
        };
        Model::new(logic, edges.iter().map(world).collect()).unwrap().to_svg()
    }

    #[test]
    fn only_edges_that_follow_by_transitivity_are_left_out() {
        let arrows = |logic, edges| picture(logic, edges, "p").matches("marker-end").count();
        let (chain, cycle): (&[&[usize]], &[&[usize]]) =
            (&[&[1, 2], &[2], &[]], &[&[1, 2], &[0, 1], &[1]]);
        assert_eq!(
            [arrows(Logic::K, chain), arrows(Logic::GL, chain), arrows(Logic::K, cycle)],
            [3, 2, 5]
        );
    }

    #[test]
    fn a_name_stays_text() {
        let svg = picture(Logic::K, &[&[]], r#""><script>&"#);
        assert!(
            !svg.contains("<script") && svg.contains("w0: &quot;&gt;&lt;script&gt;&amp;</text>")
        );
    }
}
