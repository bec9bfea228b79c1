// One card for each question. `ask(route, request)` gives a reply, and the Stop button ends it.

import { derivationTree, kripkeDiagram, recursionTree } from "./diagrams.js";
import { download, html } from "./dom.js";
import { slimDiagram } from "./graph.js";
import { LOGICS } from "./logics.js";

const quiet = (text) => html("p", { class: "quiet" }, text);
const failure = (reply) => html("p", { class: reply.status === "stopped" ? "quiet" : "error" }, reply.error);
const warning = (text) => html("p", { class: "warning" }, `Warning: ${text}`);
const duration = (seconds) => (seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`);
const counted = (count, one, several = `${one}s`) => `${count} ${count === 1 ? one : several}`;
/** Of a longer view only the start is shown. */
const SHOWN_CHARACTERS = 100_000;

/** Shows "Working…" until `reply` arrives, and then what `show` makes of it. A limit may leave a result. */
function eventually(reply, show, waiting = "Working…") {
  const place = html("div", { "aria-busy": "true" }, quiet(waiting));
  reply.then((reply) => {
    place.replaceChildren(...[(reply.warnings ?? []).map(warning), reply.error && failure(reply), ...(reply.error && !reply.result ? [] : show(reply))].flat().filter(Boolean));
    place.removeAttribute("aria-busy");
  });
  return place;
}

function card(logic, title, body, wide = false) {
  const heading = html("h3", {}, html("span", { class: "logic" }, LOGICS[logic].name), html("span", { class: "math" }, title));
  return html("article", { class: wide ? "card wide" : "card", "data-logic": logic }, heading, body);
}

function copyButton(label, text, spoken = `Copy as ${label}`) {
  const click = async ({ currentTarget: button }) => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1200);
    } catch {
      // Browsers keep the clipboard from pages that are neither local nor encrypted.
      prompt("Copy this:", text);
    }
  };
  return html("button", { class: "small", type: "button", "aria-label": spoken, click }, label);
}

/** A button that asks `route` for the certificate of its answer, and saves that as a file. */
function certificateButton(route, request, ask) {
  const trouble = html("span");
  const click = async ({ currentTarget: button }) => {
    button.disabled = true;
    const reply = await ask(route, { ...request, certificate: true });
    button.disabled = false;
    trouble.replaceChildren(...(reply.certificate ? [] : [failure({ error: reply.warnings?.at(-1), ...reply })]));
    if (reply.certificate) download("certificate.json", `${reply.certificate}\n`);
  };
  const title = "A proof of this answer, which “uniterp verify” checks";
  return [html("button", { class: "small certificate", type: "button", title, click }, "Download certificate"), trouble];
}

function findings(list) {
  return html("ul", { class: "findings" }, list.map(({ property, verdict, worlds, reason, separator, variable }) => {
    const cause = reason ?? separator ?? variable;
    return html("li", {}, `${property} `, html("strong", { class: verdict }, verdict), worlds ? ` at ${worlds} worlds` : "", cause && ` (${cause})`);
  }));
}

function answer({ result, size, cut_short: cutShort }, seconds, verdicts, certificate) {
  return [
    html("p", { class: "result" }, result.unicode),
    quiet(`${counted(size, "symbol")}, ${duration(seconds)}${cutShort ? "; a limit cut the shrinking short" : ""}`),
    verdicts,
    html("div", { class: "row" }, html("span", { class: "quiet" }, "Copy as"),
      copyButton("ASCII", result.ascii), copyButton("Unicode", result.unicode), copyButton("LaTeX", result.latex), certificate),
  ];
}

function recursion(request, ask) {
  const tree = html("div");
  const load = (construction) => {
    const reply = ask("interpolate", { ...request, construction, explain: true });
    tree.replaceChildren(eventually(reply, ({ explanation }) => [recursionTree(explanation)]));
  };
  const choice = (construction, label) => html("button", { class: "small", type: "button", click: () => load(construction) }, label);
  const toggle = ({ currentTarget }) => currentTarget.open && !tree.firstChild && load("fast");
  return html("details", { class: "recursion", toggle }, html("summary", {}, "Show the work"),
    LOGICS[request.logic].paper && html("p", { class: "row" }, choice("fast", "Fast construction"), choice("textbook", "The paper’s rules")), tree);
}

/** The findings of a check that is made after the answer is shown, which has shown its warnings too. */
function verdicts(check) {
  return eventually(check.then(({ warnings, result, ...rest }) => rest), (reply) => [findings(reply.findings)], "Checking…");
}

function interpolant(request, ask) {
  const { logic, quantifier, variables } = request;
  const title = quantifier ? `${quantifier === "exists" ? "∃" : "∀"}${variables}` : "Without quantifiers";
  return card(logic, title, eventually(ask("interpolate", request), (reply) => {
    const checked = verdicts(ask("check", { ...request, answer: reply.result.ascii }));
    return [answer(reply, reply.seconds, checked, certificateButton("interpolate", request, ask)), recursion(request, ask)];
  }));
}

function view(request, stem, ask) {
  const show = ({ result, removed, axioms, new_axioms: count, added, size, seconds, notes, extension, graph, error }) => {
    const name = `${stem}-view.${extension}`;
    const isLong = result.length > SHOWN_CHARACTERS;
    return [
      quiet(`${counted(removed, "name")} removed from ${counted(axioms, "axiom")}; ${counted(count, "new axiom")}, ${counted(size, "symbol")} in all, ${duration(seconds)}`),
      ...(graph ? slimDiagram(graph) : []),
      // In OWL the new axioms would be hard to find.
      ...(extension !== "txt" && !graph && count > 0 ? [
        html("p", { class: "caption" }, added.length < count ? "Some of the new axioms" : "The new axioms"),
        html("ul", { class: "added math", tabindex: 0 }, added.map((axiom) => html("li", {}, axiom))),
      ] : []),
      html("pre", { class: "view scroll", tabindex: 0 }, isLong ? `${result.slice(0, SHOWN_CHARACTERS)}\n…` : result),
      isLong && quiet("This is the start; the file has all of it."),
      notes.length > 0 && html("p", { class: "quiet notes" }, notes.join("\n")),
      !error && verdicts(ask("forget", { ...request, check: true })),
      html("p", { class: "row" },
        html("button", { class: "download", type: "button", click: () => download(name, result) }, `Download ${name}`),
        copyButton("Copy", result, "Copy the view")),
    ];
  };
  return card(request.logic, "The view", eventually(ask("forget", request), show), true);
}

function verdict(reply, text = reply.result) {
  const { countermodel, model, picture, derivation, note } = reply;
  return [
    html("p", { class: `result ${reply.result}` }, text),
    quiet(duration(reply.seconds)),
    countermodel && kripkeDiagram(picture, countermodel.logic, "fails"),
    model && kripkeDiagram(picture, model.logic, "holds"),
    derivation && [derivationTree(derivation), html("p", { class: "row" }, html("span", { class: "quiet" }, "Copy as"), copyButton("LaTeX", derivation.latex))],
    note && quiet(note),
  ].flat();
}

/** A verdict with its model, or else its derivation; in a logic without those, its certificate. */
function decision(title, route, request, ask) {
  const proof = Boolean(LOGICS[request.logic].paper);
  const show = (reply) => [
    verdict(reply),
    !proof && ["valid", "unsatisfiable"].includes(reply.result) && html("p", { class: "row" }, certificateButton(route, request, ask)),
  ];
  return card(request.logic, title, eventually(ask(route, { ...request, proof, picture: true }), show), true);
}

/** For each task, the cards that answer `state` in one logic. */
export const TASKS = {
  interpolate(state, logic, ask) {
    const { formula, variables } = state;
    const quantifiers = { both: ["exists", "forall"], none: [""] }[state.quantifier] ?? [state.quantifier];
    return quantifiers.map((quantifier) => interpolant({ logic, formula, ...(quantifier && { quantifier, variables }) }, ask));
  },

  prove(state, logic, ask) {
    return [decision("Validity", "prove", { formula: state.formula, logic }, ask)];
  },

  sat(state, logic, ask) {
    return [decision("Satisfiability", "sat", { formula: state.formula, logic }, ask)];
  },

  craig(state, logic, ask) {
    const request = { logic, formula: state.formula, conclusion: state.conclusion };
    const extreme = (reply, name) => [
      html("p", { class: "caption" }, `The ${name}`),
      ...answer(reply[name], reply.seconds, findings([{ property: "interpolation", ...reply[name].finding }]),
        certificateButton("craig", { ...request, strength: name }, ask)),
    ];
    const show = (reply) => reply.strongest
      ? [extreme(reply, "strongest"), html("hr"), extreme(reply, "weakest")]
      : verdict(reply, "The premise does not imply the conclusion");
    return [card(logic, "Craig interpolants", eventually(ask("craig", { ...request, picture: true }), show))];
  },

  fixpoint(state, logic, ask) {
    const request = { logic, formula: state.formula, variables: state.variables };
    const show = (reply) => answer(reply, reply.seconds, findings([{ property: "equation", ...reply.finding }]),
      certificateButton("fixpoint", request, ask));
    return [card(logic, `Fixed point for ${state.variables}`, eventually(ask("fixpoint", request), show))];
  },

  forget({ theory, remove, mode, kind, to, no_individuals: noIndividuals, stem }, logic, ask) {
    // With nothing ticked, the theory is only converted.
    const names = mode === "keep" && remove.length ? { keep: remove } : { remove };
    return [view({ logic, theory, ...names, to, ...(kind && { [kind]: true }), no_individuals: Boolean(noIndividuals) }, stem, ask)];
  },
};
