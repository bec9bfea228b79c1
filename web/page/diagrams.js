// Drawing Kripke models, derivations and the engine's recursion.

import { html } from "./dom.js";
import { LOGICS } from "./logics.js";

/** `picture` is SVG from the library, which has escaped every name. */
export function kripkeDiagram(picture, logic, atRoot) {
  const drawing = new DOMParser().parseFromString(picture, "image/svg+xml").documentElement;
  const legend = drawing.querySelector(".order, .modal, .cluster") ? LOGICS[logic].legend : "";
  const caption = `It ${atRoot} at w0. Each world lists its true variables. ${legend}`;
  return [html("div", { class: "scroll", tabindex: 0 }, drawing), html("p", { class: "quiet" }, caption)];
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
