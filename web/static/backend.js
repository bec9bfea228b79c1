// Where the static page's answers come from: WebAssembly, with one worker for each call that is under way.

/** The server's default limits. */
const SECONDS = 30;
const BYTES = 512 * 2 ** 20;
/** A worker cannot be made to look at its clock, so one that overruns this is ended. */
const PATIENCE_MS = 1100 * SECONDS;
const STOPPED = { status: "stopped", error: "Stopped." };
const UNLOADED = {
  status: "error",
  error: "The calculator’s program could not be loaded. It needs WebAssembly, and the connection to this page’s host.",
};

const idle = [];
let compiled;

/** The program, compiled once for all workers. Any type that the host gives the file will do. */
function program() {
  compiled ??= fetch(new URL("uniterp_bg.wasm", import.meta.url))
    .then((response) => response.arrayBuffer())
    .then((bytes) => WebAssembly.compile(bytes))
    .catch(() => (compiled = undefined));
  return compiled;
}

/** Resolves to the route's reply, or to one with an `error`. Aborting ends the worker. */
export function call(route, request, signal) {
  return new Promise((resolve) => {
    let worker, timer;
    const end = (reply, isReusable = false) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
      if (worker) worker.onmessage = worker.onerror = null;
      if (isReusable) idle.push(worker);
      else worker?.terminate();
      resolve(reply);
    };
    const stop = () => end(STOPPED);
    if (signal.aborted) return stop();
    signal.addEventListener("abort", stop);
    program().then((module) => {
      if (signal.aborted) return;
      if (!module) return end(UNLOADED);
      worker = idle.pop() ?? new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => end(data.reply, data.isReusable);
      worker.onerror = () => end(UNLOADED);
      worker.postMessage({ module, route, body: JSON.stringify(request), seconds: SECONDS, bytes: BYTES });
      timer = setTimeout(() => end({ status: "timeout", error: "the time limit was reached" }), PATIENCE_MS);
    }).catch(() => end(UNLOADED));
  });
}

// The download starts while the first formula is typed.
program();
