// The fields for formulas: how each is read, its error's mark, and the palette.

import { byId, html } from "./dom.js";
import { latestOnly } from "./work.js";

const SYMBOLS = {
  "¬": "not", "∧": "and", "∨": "or", "→": "implies", "↔": "if and only if", "□": "box", "◇": "diamond",
  "⊤": "true", "⊥": "false", "∃": "exists", "∀": "for all", "⊢": "turnstile",
};
const readers = { formula: latestOnly(), conclusion: latestOnly() };

/** Shows how the field of this `name` is read. */
export async function preview(name, { logic, task, quantifier, variables, [name]: formula }) {
  const reply = await readers[name]("parse", formula.trim() && { formula, logic: logic === "all" ? "k" : logic });
  if (!reply) return;
  const characters = [...formula];
  const [start, end] = reply.span ?? [0, 0];
  const marked = [characters.slice(0, start).join(""), html("mark", {}, characters.slice(start, end).join("") || " "), characters.slice(end).join("")];
  byId(`${name}-marks`).replaceChildren(...(reply.span ? marked : []));
  byId(name).setAttribute("aria-invalid", Boolean(reply.error));
  const removed = task === "interpolate" && quantifier !== "none" ? variables.match(/"[^"]*"|[^\s,;]+/g) ?? [] : [];
  const absent = removed.filter((variable) => !reply.variables?.includes(variable.replace(/^"(.*)"$/, "$1")));
  const reading = reply.result && ["Read as ", html("span", { class: "math" }, reply.result.unicode), absent.length ? ` — ${absent.join(", ")} does not occur` : ""];
  const warnings = (reply.warnings ?? []).map((text) => html("span", { class: "warning" }, `Warning: ${text}`));
  byId(`${name}-preview`).replaceChildren(...(reading ?? [reply.error ?? ""]), ...warnings);
  byId(`${name}-preview`).classList.toggle("error", Boolean(reply.error));
}

export function setUpEditors(form) {
  let editor = byId("formula");
  for (const field of form.querySelectorAll(".editor textarea")) {
    field.addEventListener("focus", () => (editor = field));
    field.addEventListener("scroll", () => (byId(`${field.id}-marks`).scrollTop = field.scrollTop));
    field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      form.requestSubmit();
    });
  }
  // The palette is one stop for the Tab key, and the arrow keys move within it.
  const buttons = Object.entries(SYMBOLS).map(([symbol, name], index) => {
    const click = () => {
      const field = editor.offsetParent ? editor : byId("formula");
      field.setRangeText("∧∨→↔⊢".includes(symbol) ? ` ${symbol} ` : symbol, field.selectionStart, field.selectionEnd, "end");
      field.focus();
      field.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const keydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step) buttons.at((index + step) % buttons.length).focus();
    };
    return html("button", { type: "button", title: name, "aria-label": name, tabindex: index ? -1 : 0, click, keydown }, symbol);
  });
  byId("palette").append(...buttons);
}
