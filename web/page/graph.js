// Drawing a slim: each class stands in a column to the right of those that its edges lead to.

import { html, svg } from "./dom.js";

const [HEIGHT, ROW, LANE, GAP, MARGIN] = [24, 36, 12, 64, 6];
const LONGEST_LABEL = 32;
/** A property has a colour and a pattern of dashes, so that neither need be told apart alone. */
const [COLOURS, DASHES] = [4, ["6 3", "2 3", "9 3 2 3", "12 5", "1 5"]];
const SWEEPS = 8;
/** A wide picture shrinks to this share of its size, and beyond that scrolls. */
const LEAST_SCALE = 0.75;

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

/** Gives each node its column. An edge that closes a cycle does not count. */
function assignColumns(nodes, edges) {
  const open = new Set();
  const visit = (node) => {
    if (node.column !== undefined) return node.column;
    open.add(node);
    const above = edges.filter(({ from, to }) => from === node && !open.has(to));
    const column = Math.max(-1, ...above.map(({ to }) => visit(to))) + 1;
    open.delete(node);
    return (node.column = column);
  };
  nodes.forEach(visit);
}

/** The columns of nodes, in which each edge that passes by has a lane. Each edge gets its `stops`. */
function arrange(nodes, edges) {
  const columns = [];
  const put = (stop) => ((columns[stop.column] ??= []).push(Object.assign(stop, { near: [] })), stop);
  nodes.forEach(put);
  for (const edge of edges) {
    const step = Math.sign(edge.to.column - edge.from.column);
    const lanes = Array.from({ length: Math.abs(edge.to.column - edge.from.column) - 1 }, (_, at) => put({ column: edge.from.column + step * (at + 1) }));
    edge.stops = [edge.from, ...lanes, edge.to];
    edge.stops.slice(1).forEach((stop, at) => (stop.near.push(edge.stops[at]), edge.stops[at].near.push(stop)));
  }
  return columns;
}

/** Sets each `y` near those of the neighbours, which makes few edges cross. */
function spread(columns) {
  const room = (stop) => (stop.label === undefined ? LANE : ROW);
  const stack = (column, wanted) => {
    const wishes = new Map(column.map((stop) => [stop, wanted(stop)]));
    column.sort((a, b) => wishes.get(a) - wishes.get(b));
    column.forEach((stop, at) => (stop.y = Math.max(wishes.get(stop), at ? column[at - 1].y + (room(column[at - 1]) + room(stop)) / 2 : -Infinity)));
    const drift = mean(column.map((stop) => stop.y - wishes.get(stop)));
    for (const stop of column) stop.y -= drift;
  };
  for (const column of columns) stack(column, () => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const column of sweep % 2 ? columns.toReversed() : columns) {
      const side = (stop) => stop.near.filter((other) => (other.column - stop.column) * (sweep % 2 ? 1 : -1) > 0);
      stack(column, (stop) => (side(stop).length ? mean(side(stop).map(({ y }) => y)) : stop.y));
    }
  }
}

/** The line of an edge and its arrowhead. Edges between the same two classes are `shift` apart. */
function course({ from, to, stops }, shift) {
  if (from === to) {
    const [x, y] = [from.x + from.width / 2, from.y + shift];
    return [`M${x} ${y - 6}c22 -10 22 22 6 12`, `M${x} ${y + 6}l7 -3v7z`];
  }
  const way = to.column < from.column ? -1 : 1;
  const side = (stop, sign, width = stop.width) => stop.x + (sign * way * width) / 2;
  let line = `M${side(from, 1)} ${from.y + shift}`;
  stops.slice(1).forEach((stop, at) => {
    const before = stops[at];
    const [x, y, next] = [side(before, 1, before.columnWidth), before.y + shift, side(stop, -1, stop.columnWidth) - way * 7];
    line += `H${x}C${(x + next) / 2} ${y} ${(x + next) / 2} ${stop.y + shift} ${next} ${stop.y + shift}`;
  });
  return [`${line}H${side(to, -1) - way * 7}`, `M${side(to, -1)} ${to.y + shift}l${-way * 8} -3.5v7z`];
}

/** The picture of the server's `graph`, and its legend. */
export function slimDiagram(graph) {
  const ruler = html("canvas").getContext("2d");
  ruler.font = "13px system-ui, sans-serif";
  const nodes = graph.nodes.map((node) => {
    const letters = [...node.label];
    const shown = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : node.label;
    return { ...node, shown, width: ruler.measureText(shown).width + 18 };
  });
  const named = new Map(nodes.map((node) => [node.name, node]));
  const edges = graph.edges.map((edge) => ({ ...edge, from: named.get(edge.sub), to: named.get(edge.sup) }));
  assignColumns(nodes, edges);
  const columns = arrange(nodes, edges);
  spread(columns);
  let width = MARGIN;
  for (const column of columns) {
    const columnWidth = Math.max(...column.map((stop) => stop.width ?? 0));
    for (const stop of column) Object.assign(stop, { x: width + columnWidth / 2, columnWidth });
    width += columnWidth + GAP;
  }
  const heights = columns.flat().map(({ y }) => y);
  const [top, bottom] = [Math.min(...heights) - HEIGHT / 2 - MARGIN, Math.max(...heights) + HEIGHT / 2 + MARGIN];
  const properties = [...new Set(edges.map(({ property }) => property))].sort((a, b) => (a ?? "").localeCompare(b ?? ""));
  const pen = (property) => {
    const number = properties.filter((it) => it !== null).indexOf(property);
    return number < 0 ? { class: "pen-0" } : { class: `pen-${1 + (number % COLOURS)}`, "stroke-dasharray": DASHES[number % DASHES.length] };
  };
  const drawEdge = (edge) => {
    const twins = edges.filter(({ from, to }) => (from === edge.from && to === edge.to) || (from === edge.to && to === edge.from));
    const [line, head] = course(edge, (twins.indexOf(edge) - (twins.length - 1) / 2) * Math.min(8, HEIGHT / twins.length));
    return svg("g", pen(edge.property), svg("title", {}, `${edge.from.label} ${edge.property ?? "is a"} ${edge.to.label}`),
      svg("path", { class: "edge", d: line }), svg("path", { class: "head", d: head }));
  };
  const drawNode = ({ x, y, width, shown, label, id }) => svg("g", { class: "node" }, svg("title", {}, id && id !== label ? `${label} (${id})` : label),
    svg("rect", { x: x - width / 2, y: y - HEIGHT / 2, width, height: HEIGHT, rx: 5 }), svg("text", { x, y }, shown));
  width -= GAP / 2;
  const size = { width, height: bottom - top, viewBox: `0 ${top} ${width} ${bottom - top}` };
  const picture = svg("svg", { class: "graph", role: "img", "aria-label": "The slim as a graph", ...size }, edges.map(drawEdge), nodes.map(drawNode));
  picture.style.minWidth = `${width * LEAST_SCALE}px`;
  const key = (property) => html("span", {}, svg("svg", { width: 30, height: 8, ...pen(property) }, svg("line", { x1: 0, x2: 30, y1: 4, y2: 4 })), property ?? "is a");
  return [html("div", { class: "scroll", tabindex: 0 }, picture), html("p", { class: "row legend" }, properties.map(key))];
}
