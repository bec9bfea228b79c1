// Building elements and calling the server. Strings only ever become text nodes, never markup.

/** A function among the `attributes` listens for the event of that name. */
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child || child === 0) element.append(child);
  return element;
}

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
