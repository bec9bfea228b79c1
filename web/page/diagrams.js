// Drawing Kripke models, derivations and the engine's recursion.

import { html, svg } from "./dom.js";
import { LOGICS } from "./logics.js";

const ROW = 84;
const NODE_HEIGHT = 30;
/** The room beside a world for its loop. */
const LOOP = 20;

/** The edges to draw. Those that follow by transitivity are left out, except iSL's modal ones. */
function drawnEdges({ logic, worlds }) {
  if (LOGICS[logic].clustered) return [];
  const seen = (world) => worlds[world].successors.map((edge) => edge.to);
  return worlds.flatMap((world, from) => {
    const order = world.later.filter((to) => !LOGICS[logic].strict && !world.later.some((via) => worlds[via].later.includes(to)));
    const direct = (to) => !LOGICS[logic].transitive || !seen(from).some((via) => seen(via).includes(to));
    const modal = [...new Set(seen(from))].filter(direct).map((to) => {
      const agents = world.successors.filter((edge) => edge.to === to).map((edge) => edge.agent ?? "□");
      return { from, to, kind: "modal", label: agents.join() === "□" ? "" : agents.join(", ") };
    });
    return [...order.map((to) => ({ from, to, kind: "order" })), ...modal];
  });
}

/** Places each world one row above its highest predecessor. Edges other than loops lead to higher numbers. */
function layOut(worlds, edges, cluster) {
  const nodes = worlds.map((world, index) => {
    const label = `w${index}${world.variables.length ? `: ${world.variables.join(", ")}` : ""}`;
    return { label, width: 26 + 8.2 * label.length, level: 0, loop: 0 };
  });
  for (const { from, to, label } of edges) {
    if (from === to) nodes[to].loop = LOOP + 8 * label.length;
    else nodes[to].level = Math.max(nodes[to].level, nodes[from].level + 1);
  }
  if (!cluster.includes(0)) for (const world of cluster) nodes[world].level = 1;
  const rows = [];
  for (const node of nodes) (rows[node.level] ??= []).push(node);
  const span = (row) => row.reduce((sum, node) => sum + node.width + node.loop + 36, 0);
  const width = Math.max(...rows.map(span)) + 60 + 30 * rows.length;
  for (const row of rows) {
    let left = (width - span(row)) / 2;
    for (const node of row) {
      Object.assign(node, { x: left + 18 + node.loop + node.width / 2, y: (rows.length - 1 - node.level) * ROW + 28 });
      left += node.width + node.loop + 36;
    }
  }
  return { nodes, width, height: (rows.length - 1) * ROW + 56 };
}

function arrow({ kind, label }, from, to, twinned) {
  const side = kind === "modal" ? 1 : -1;
  const shift = twinned ? 7 * side : 0;
  const skipped = to.level - from.level - 1;
  const [x1, y1] = [from.x + shift + 10 * side * skipped, from.y - NODE_HEIGHT / 2];
  const [x2, y2] = [to.x + shift + 10 * side * skipped, to.y + NODE_HEIGHT / 2 + 2];
  // An edge that skips rows bends round them.
  const bend = skipped ? side * (70 + 30 * skipped) : 0;
  const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
  return [
    svg("path", { class: kind, d: `M${x1} ${y1} Q${x + bend} ${y} ${x2} ${y2}`, "marker-end": `url(#${kind}-head)` }),
    label && svg("text", { class: "agent", x: x + bend / 2, y }, label),
  ];
}

/** Loops go on the left, as edges that skip a row bend to the right. */
function loop({ label }, { x, y, width }) {
  const left = x - width / 2;
  return [
    svg("path", { class: "modal loop", d: `M${left + 4} ${y - 9} c-34 -18 -34 36 -2 18`, "marker-end": "url(#modal-head)" }),
    label && svg("text", { class: "agent", x: left - LOOP - 8 - 4 * label.length, y }, label),
  ];
}

/** An outline round the worlds of the cluster, with an arrow from the root if that is outside. */
function outlined(cluster, nodes) {
  if (!cluster.length) return [];
  const [first, last] = [nodes[cluster[0]], nodes[cluster.at(-1)]];
  const [left, right] = [first.x - first.width / 2 - 10, last.x + last.width / 2 + 10];
  const below = { x: nodes[0].x, y: first.y + 10, level: 1 };
  return [
    svg("rect", { class: "cluster", x: left, y: first.y - NODE_HEIGHT / 2 - 10, width: right - left, height: NODE_HEIGHT + 20, rx: 10 }),
    ...(cluster.includes(0) ? [] : arrow({ kind: "modal" }, nodes[0], below)),
  ];
}

export function kripkeDiagram(model, atRoot) {
  const edges = drawnEdges(model);
  const { clustered, legend } = LOGICS[model.logic];
  const cluster = clustered ? model.worlds[0].successors.map((edge) => edge.to) : [];
  const { nodes, width, height } = layOut(model.worlds, edges, cluster);
  const head = (kind) =>
    svg("marker", { id: `${kind}-head`, viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" },
      svg("path", { d: "M0 0L8 4L0 8z" }));
  const twinned = (edge) => edges.some((other) => other !== edge && other.from === edge.from && other.to === edge.to);
  const spoken = [
    ...nodes.map((node) => node.label),
    ...edges.map(({ from, to, kind }) => `w${from} ${kind === "order" ? "is before" : "sees"} w${to}`),
    ...(cluster.length ? [`each world sees ${cluster.map((world) => `w${world}`).join(", ")}`] : []),
  ];
  const picture = svg("svg", { class: "kripke", width, height, role: "img", "aria-label": spoken.join("; ") },
    svg("defs", {}, head("order"), head("modal")),
    outlined(cluster, nodes),
    edges.flatMap((edge) => (edge.from === edge.to ? loop(edge, nodes[edge.to]) : arrow(edge, nodes[edge.from], nodes[edge.to], twinned(edge)))),
    nodes.map(({ x, y, width, label }, index) =>
      svg("g", { class: index ? "" : "root" },
        svg("rect", { x: x - width / 2, y: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: 15 }),
        svg("text", { x, y }, label))));
  const caption = `It ${atRoot} at w0. Each world lists its true variables. ${edges.length || cluster.length ? legend : ""}`;
  return [html("div", { class: "scroll", tabindex: 0 }, picture), html("p", { class: "quiet" }, caption)];
}

/** The derivation as a tree. Written out it can be exponential, so distant parts unfold on request. */
export function derivationTree({ inferences }) {
  const draw = (index, room) => {
    const { sequent, rule, premises } = inferences[index];
    if (room < 1 && premises.length) {
      const unfold = (event) => event.currentTarget.replaceWith(draw(index, 40));
      return html("button", { class: "small", title: "Unfold", click: unfold }, `⋮ ${sequent}`);
    }
    const share = (room - 1) / Math.sqrt(premises.length);
    return html("div", { class: "inference" },
      html("div", { class: "premises" }, premises.map((premise) => draw(premise, share))),
      html("span", { class: "rule" }, rule),
      html("div", { class: "conclusion" }, sequent));
  };
  const tree = html("div", { class: "derivation" }, draw(inferences.length - 1, 40));
  return html("div", { class: "scroll", tabindex: 0 }, tree);
}

export function recursionTree({ steps, roots, omitted }) {
  const draw = ({ step, reused }, depth) => {
    if (reused) return html("div", { class: "step quiet" }, `see ${step + 1}`);
    const { equation, rules, branches } = steps[step];
    const line = [
      html("span", { class: "quiet" }, `${step + 1}. `),
      html("span", { class: "math" }, equation),
      html("span", { class: "rules" }, rules.join(", ")),
    ];
    if (!branches.length) return html("div", { class: "step" }, line);
    return html("details", { class: "step", ...(depth < 2 && { open: "" }) },
      html("summary", {}, line), branches.map((branch) => draw(branch, depth + 1)));
  };
  return html("div", { class: "scroll" },
    roots.map((root) => draw(root, 0)),
    !roots.length && html("p", { class: "quiet" }, "No recursion was needed."),
    omitted > 0 && html("p", { class: "quiet" }, `Cut off at ${steps.length} entries; ${omitted} more are not shown.`));
}
