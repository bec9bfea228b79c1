// What the page knows of each logic.

const ORDER = "Dashed arrows are the order";
const ARROWS = "Arrows are the accessibility relation";
const CLUSTER = "Every world sees just those within the outline.";

/**
 * `paper`: there are derivations and a textbook construction. `loeb`: there are fixed points.
 * `local`: there are no global axioms. `legend`: how to read a model.
 */
export const LOGICS = {
  cpc: { name: "CPC", paper: true, legend: "" },
  k: { name: "K", paper: true, legend: `${ARROWS}.` },
  kd: { name: "KD", local: true, legend: `${ARROWS}.` },
  kt: { name: "KT", local: true, legend: `${ARROWS}.` },
  k45: { name: "K45", legend: CLUSTER },
  kd45: { name: "KD45", legend: CLUSTER },
  s5: { name: "S5", legend: CLUSTER },
  gl: { name: "GL", paper: true, loeb: true, legend: `${ARROWS}, which is transitive.` },
  il: { name: "IL", paper: true, legend: `${ORDER}, which is reflexive and transitive.` },
  isl: { name: "iSL", paper: true, loeb: true, legend: `${ORDER}; solid ones are the modal relation.` },
  km: { name: "KM", loeb: true, legend: "Arrows are the order, which is transitive. A world sees all that are after it." },
};
