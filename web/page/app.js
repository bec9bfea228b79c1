// The form: its state in the URL, and starting and stopping work.

import { byId, html } from "./dom.js";
import { preview, setUpEditors } from "./editors.js";
import { EXAMPLES } from "./examples.js";
import { LOGICS } from "./logics.js";
import { TASKS } from "./results.js";
import { termsAreTicked } from "./terms.js";
import { closeFile, fileStem, listNames, setUpTheory, ticked } from "./theory.js";
import { Work } from "./work.js";

const DEFAULTS = {
  task: "interpolate", logic: "k", quantifier: "both", variables: "p", formula: "", conclusion: "", theory: "", remove: "", mode: "", kind: "", to: "",
};
const ABOUT = {
  interpolate: "∃p is the strongest consequence without p; ∀p is the weakest formula without p that implies this one.",
  prove: "A derivation or certificate if the formula or sequent is valid, and a countermodel if it is not.",
  sat: "A model if the formula holds at some world, and a derivation of its negation or a certificate if it does not.",
  craig: "Formulas over the shared variables that follow from the premise and imply the conclusion.",
  fixpoint: "In GL, iSL and KM, the formula H without p such that H ↔ F[H/p]. Each p must stand under a box.",
  forget: "What a theory or an ontology says without some of its names, or with only some. Its axioms hold at every world.",
};
/** A longer theory is left out of the URL. */
const URL_THEORY = 20_000;

const form = byId("question");
const readState = () => Object.fromEntries(new FormData(form));

function writeState(state) {
  form.reset();
  closeFile();
  for (const [name, fallback] of Object.entries(DEFAULTS)) form.elements[name].value = state[name] ?? fallback;
  form.elements.no_individuals.checked = Boolean(state.no_individuals);
  refresh();
}

function saveInUrl(method) {
  const state = readState();
  if (state.task !== "forget" || state.theory.length > URL_THEORY) {
    for (const name of ["theory", "remove", "mode", "kind", "to", "no_individuals"]) delete state[name];
  }
  const hash = `#${new URLSearchParams(Object.entries(state).filter(([, value]) => value))}`;
  if (hash !== location.hash) history[method](null, "", hash);
}

let work;

/** The logics that “All” stands for. */
async function applicable({ task, formula, conclusion }, ask) {
  const texts = task === "craig" ? [formula, conclusion] : [formula];
  const readings = await Promise.all(task === "forget" ? [listNames()] : texts.map((formula) => ask("parse", { formula, logic: "k" })));
  const suits = ({ loeb, local }) => (task === "fixpoint" ? loeb : task !== "forget" || !local);
  const logics = Object.keys(LOGICS).filter((logic) => suits(LOGICS[logic]) && readings.every((reading) => reading?.logics?.includes(logic)));
  // If none applies, the error of one with boxes says why.
  return logics.length ? logics : [task === "fixpoint" ? "gl" : "k"];
}

async function compute() {
  work?.stop();
  const current = (work = new Work((isBusy) => work === current && (byId("stop").disabled = !isBusy)));
  const ask = (route, request) => current.ask(route, request);
  const state = readState();
  byId("results").replaceChildren();
  byId("stop").disabled = true;
  if (!(state.task === "forget" ? state.theory : state.formula).trim()) return;
  if (state.task === "forget") {
    const [names] = await Promise.all([listNames(), termsAreTicked()]);
    if (names?.syntax) state.logic = "k";
    else delete state.no_individuals;
    if (names?.extension === "obo") state.to ||= "obo";
    Object.assign(state, { remove: ticked(), stem: fileStem() });
  }
  const logics = state.logic === "all" ? await applicable(state, ask) : [state.logic];
  if (work === current) byId("results").replaceChildren(...logics.flatMap((logic) => TASKS[state.task](state, logic, ask)));
}

function refresh() {
  const state = readState();
  const { task } = state;
  for (const part of form.querySelectorAll("[data-tasks]")) part.hidden = !part.dataset.tasks.includes(task);
  form.dataset.task = task;
  byId("about").textContent = ABOUT[task];
  byId("formula-label").textContent = task === "craig" ? "Premise" : "Formula";
  byId("variables-label").textContent = task === "fixpoint" ? "Variable" : "Variables to remove";
  if (task === "forget") listNames();
  else for (const name of ["formula", "conclusion"]) preview(name, state);
}

function openUrl() {
  writeState(Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
  compute();
}

form.addEventListener("input", ({ target }) => {
  refresh();
  saveInUrl("replaceState");
  if (target.type === "radio" || ["to", "kind", "no_individuals"].includes(target.name)) compute();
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
setUpEditors(form);
setUpTheory(form);
byId("unstarted").remove();
openUrl();
