// The form: its state in the URL, the preview, the palette, and starting and stopping work.

import { call, html } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { LOGICS } from "./logics.js";
import { TASKS } from "./results.js";

const DEFAULTS = { task: "interpolate", logic: "k", quantifier: "both", variables: "p", formula: "", conclusion: "" };
const ABOUT = {
  interpolate: "∃p is the strongest consequence without p; ∀p is the weakest formula without p that implies this one.",
  prove: "A derivation or certificate if the formula or sequent is valid, and a countermodel if it is not.",
  sat: "A model if the formula holds at some world, and a derivation of its negation or a certificate if it does not.",
  craig: "Formulas over the shared variables that follow from the premise and imply the conclusion.",
  fixpoint: "In GL, iSL and KM, the formula H without p such that H ↔ F[H/p]. Each p must stand under a box.",
};
const SYMBOLS = {
  "¬": "not", "∧": "and", "∨": "or", "→": "implies", "↔": "if and only if", "□": "box", "◇": "diamond",
  "⊤": "true", "⊥": "false", "∃": "exists", "∀": "for all", "⊢": "turnstile",
};
// A browser opens six connections to one server, and the preview needs one of them.
const PARALLEL_CALLS = 4;

const byId = (id) => document.getElementById(id);
const form = byId("question");
const readState = () => Object.fromEntries(new FormData(form));

function writeState(state) {
  form.reset();
  for (const [name, fallback] of Object.entries(DEFAULTS)) form.elements[name].value = state[name] ?? fallback;
  refresh();
}

function saveInUrl(method) {
  const hash = `#${new URLSearchParams(Object.entries(readState()).filter(([, value]) => value))}`;
  if (hash !== location.hash) history[method](null, "", hash);
}

/** The calls of one computation, which are stopped together. */
class Work {
  controller = new AbortController();
  running = 0;
  waiting = [];

  async ask(route, request) {
    const { signal } = this.controller;
    byId("stop").disabled = false;
    if (++this.running > PARALLEL_CALLS) await new Promise((resume) => this.waiting.push(resume));
    const reply = await call(route, request, signal);
    this.waiting.shift()?.();
    if (--this.running === 0 && work === this) byId("stop").disabled = true;
    return reply;
  }

  stop() {
    this.controller.abort();
    this.controller = new AbortController();
  }
}

let work = new Work();

async function compute() {
  work.stop();
  const current = (work = new Work());
  const ask = (route, request) => current.ask(route, request);
  const state = readState();
  byId("results").replaceChildren();
  byId("stop").disabled = true;
  if (!state.formula.trim()) return;
  let logics = [state.logic];
  if (state.logic === "all") {
    const texts = state.task === "craig" ? [state.formula, state.conclusion] : [state.formula];
    const readings = await Promise.all(texts.map((formula) => ask("parse", { formula, logic: "k" })));
    const candidates = Object.keys(LOGICS).filter((logic) => state.task !== "fixpoint" || LOGICS[logic].loeb);
    logics = candidates.filter((logic) => readings.every((reading) => reading.logics?.includes(logic)));
    // If none applies, the error of one with boxes says why.
    if (!logics.length) logics = [state.task === "fixpoint" ? "gl" : "k"];
  }
  if (work === current) byId("results").replaceChildren(...logics.flatMap((logic) => TASKS[state.task](state, logic, ask)));
}

const previews = {};

async function preview(name) {
  previews[name]?.abort();
  const { signal } = (previews[name] = new AbortController());
  const { logic, task, quantifier, variables, [name]: formula } = readState();
  const reply = formula.trim() ? await call("parse", { formula, logic: logic === "all" ? "k" : logic }, signal) : {};
  if (signal.aborted) return;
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

function refresh() {
  const { task } = readState();
  for (const part of form.querySelectorAll("[data-tasks]")) part.hidden = !part.dataset.tasks.includes(task);
  byId("about").textContent = ABOUT[task];
  byId("formula-label").textContent = task === "craig" ? "Premise" : "Formula";
  byId("variables-label").textContent = task === "fixpoint" ? "Variable" : "Variables to remove";
  preview("formula");
  preview("conclusion");
}

function setUpEditors() {
  let editor = byId("formula");
  for (const field of form.querySelectorAll("textarea")) {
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

function openUrl() {
  writeState(Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
  compute();
}

form.addEventListener("input", ({ target }) => {
  refresh();
  saveInUrl("replaceState");
  if (target.type === "radio") compute();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  compute();
});
byId("stop").addEventListener("click", () => work.stop());
addEventListener("keydown", ({ key }) => key === "Escape" && work.stop());
addEventListener("hashchange", openUrl);
byId("examples").append(...EXAMPLES.map(({ title, source, state }) => {
  const click = () => {
    writeState(state);
    saveInUrl("pushState");
    compute();
    form.scrollIntoView({ block: "nearest" });
  };
  return html("li", {}, html("button", { type: "button", click }, title, html("span", { class: "quiet" }, source)));
}));
setUpEditors();
openUrl();
