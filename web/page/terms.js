// Ticking many names at once: from a pasted list of terms, or by an OBO subset.

import { byId, html } from "./dom.js";
import { latestOnly } from "./work.js";

const SHOWN_UNKNOWN = 10;

const find = latestOnly();
/** The subsets and the object properties of the ontology whose names are listed. */
let known = { subsets: [], properties: [] };

/** Offers the subsets in a reply about a theory's names. */
export function offerSubsets({ names = [], subsets = [] }) {
  known = { subsets, properties: names.filter(({ sort }) => sort === "property").map(({ id }) => id) };
  const options = subsets.map(({ name, ids }) => html("option", { value: name }, `${name} (${ids.length})`));
  byId("subset").replaceChildren(html("option", { value: "" }, "Keep a subset…"), ...options);
  byId("subset").hidden = !subsets.length;
}

export function clearTerms() {
  byId("terms").value = "";
  byId("terms-note").replaceChildren();
}

/** Ticks the names in the pasted list by calling `tick` with their ids, unless the list has changed since. */
async function tickListed(tick) {
  const [theory, terms] = [byId("theory").value, byId("terms").value];
  const reply = await find("names", { theory, terms });
  if (!reply) return;
  const { listed = [], unknown = [], error } = reply;
  const more = unknown.length > SHOWN_UNKNOWN ? `, and ${unknown.length - SHOWN_UNKNOWN} more` : "";
  const note = error ?? (unknown.length ? `Not found, or not just once: ${unknown.slice(0, SHOWN_UNKNOWN).join(", ")}${more}` : "");
  byId("terms-note").replaceChildren(html("span", { class: "warning" }, note));
  if (!error) tick(listed);
}

let ticking = Promise.resolve();

/** Resolves once the names of the pasted list are ticked. */
export const termsAreTicked = () => ticking;

/** `tick` ticks just the names with some ids. */
export function setUpTerms(form, tick) {
  byId("terms").addEventListener("input", () => (ticking = tickListed(tick)));
  byId("subset").addEventListener("change", ({ target }) => {
    const subset = known.subsets.find(({ name }) => name === target.value);
    if (!subset) return;
    clearTerms();
    form.elements.mode.value = "keep";
    tick([...subset.ids, ...known.properties]);
  });
}
