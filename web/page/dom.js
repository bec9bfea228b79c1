// Building elements and calling the server. Strings only ever become text nodes, never markup.

const SVG = "http://www.w3.org/2000/svg";

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(SVG, tag), attributes, children);

/** Resolves to the route's reply, or to one with an `error`. Aborting stops the server's work. */
export async function call(route, request, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify(request);
    return await (await fetch(`api/${route}`, { method: "POST", headers, body, signal })).json();
  } catch {
    return signal.aborted
      ? { status: "stopped", error: "Stopped." }
      : { status: "error", error: "The server does not answer. Is “uniterp serve” still running?" };
  }
}
