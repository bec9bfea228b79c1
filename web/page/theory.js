// The form's part for a theory: its text or file, and the list of names to tick.

import { byId, html } from "./dom.js";
import { readText } from "./files.js";
import { clearTerms, offerSubsets, setUpTerms } from "./terms.js";
import { latestOnly } from "./work.js";

const SORTS = { class: "Classes", property: "Object properties", variable: "Variables", agent: "Agents" };

const read = latestOnly();
/** The text whose names are listed, and the promise of the reply about it. */
const listed = { text: undefined, reply: undefined };
/** The file that the text came from, and a doubt about its encoding. */
let opened = {};

/** The ids of the ticked names. They lie in a field of the form, and so get into the URL. */
export const ticked = () => byId("remove").value.split("\n").filter(Boolean);
export const fileStem = () => opened.name?.replace(/\.gz$/i, "").replace(/\.[^.]*$/, "") || "theory";

const boxes = (within = "") => [...byId("names").querySelectorAll(`${within} input`)];

function count() {
  byId("ticked").textContent = `${ticked().length} of ${boxes().length} ticked`;
}

function noteTicks() {
  byId("remove").value = boxes().filter((box) => box.checked).map((box) => box.value).join("\n");
  count();
}

function showTicks() {
  const ids = new Set(ticked());
  for (const box of boxes()) box.checked = ids.has(box.value);
}

function filter() {
  const wanted = byId("filter").value.trim().toLowerCase();
  for (const label of byId("names").querySelectorAll("label")) label.hidden = !label.textContent.toLowerCase().includes(wanted);
}

function entry({ id, name, label }) {
  const squeezed = (text) => text.replace(/[\s_-]/g, "").toLowerCase();
  const gloss = label && squeezed(label) !== squeezed(name) && html("span", { class: "quiet" }, ` ${label}`);
  return html("label", { title: id }, html("input", { type: "checkbox", value: id }), html("span", {}, name, gloss));
}

function list({ names, subsets, syntax, axioms, error, warnings = [] }) {
  const what = syntax ? `An ontology in ${syntax}, with ${axioms} logical ${axioms === 1 ? "axiom" : "axioms"}` : names && "A theory, whose formulas hold at every world";
  const doubts = [opened.doubt, ...warnings].filter(Boolean).map((text) => html("span", { class: "warning" }, `Warning: ${text}`));
  byId("theory-preview").replaceChildren(error ?? what ?? "", ...doubts);
  byId("theory-preview").classList.toggle("error", Boolean(error));
  byId("theory").setAttribute("aria-invalid", Boolean(error));
  byId("question").classList.toggle("ontology", Boolean(syntax));
  // While a line is half typed, the names and their ticks stay.
  if (error) return;
  byId("names").replaceChildren(...Object.entries(SORTS).flatMap(([sort, heading]) => {
    const own = names?.filter((name) => name.sort === sort) ?? [];
    return own.length ? [html("div", {}, html("p", { class: "caption" }, heading), own.map(entry))] : [];
  }));
  byId("choosing").hidden = !names;
  offerSubsets({ names, subsets });
  showTicks();
  noteTicks();
  filter();
}

/** Lists the names of the theory, and resolves to the reply about it unless a newer text has come. */
export function listNames() {
  const text = byId("theory").value;
  if (text === listed.text) {
    showTicks();
    count();
  } else {
    listed.text = text;
    listed.reply = read("names", text.trim() && { theory: text }).then((reply) => {
      if (reply) list(reply);
      // The cause may be gone the next time, as when the server is back.
      if (reply?.error) listed.text = undefined;
      return reply;
    });
  }
  return listed.reply;
}

async function open(file) {
  const { text, doubt, error } = await readText(file);
  if (error) {
    byId("theory-preview").replaceChildren(`${file.name}: ${error}`);
    byId("theory-preview").classList.add("error");
    return;
  }
  opened = { name: file.name, doubt };
  listed.text = undefined;
  byId("remove").value = "";
  clearTerms();
  byId("names").replaceChildren();
  byId("results").replaceChildren();
  byId("theory").value = text;
  byId("theory").dispatchEvent(new Event("input", { bubbles: true }));
}

export function closeFile() {
  opened = {};
  clearTerms();
}

export function setUpTheory(form) {
  const tick = (checked) => () => {
    for (const box of boxes(checked ? "label:not([hidden])" : "")) box.checked = checked;
    byId("names").dispatchEvent(new Event("input", { bubbles: true }));
  };
  setUpTerms(form, (ids) => {
    byId("remove").value = ids.join("\n");
    showTicks();
    byId("names").dispatchEvent(new Event("input", { bubbles: true }));
  });
  byId("names").addEventListener("input", noteTicks);
  byId("filter").addEventListener("input", filter);
  byId("tick-shown").addEventListener("click", tick(true));
  byId("tick-none").addEventListener("click", tick(false));
  byId("open").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", async ({ target }) => {
    if (target.files.length) await open(target.files[0]);
    target.value = "";
  });
  byId("theory").addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
  byId("theory").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
}
