// Where the answers come from: the server that sent the page. The static page has its own such file.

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
