// Calls that are stopped together, and calls that replace each other.

import { call } from "./backend.js";

// A browser opens six connections to one server, and the previews need the rest.
const PARALLEL_CALLS = 4;

/** The calls of one computation. `onBusy` is told when the first begins and the last has ended. */
export class Work {
  controller = new AbortController();
  running = 0;
  waiting = [];

  constructor(onBusy) {
    this.onBusy = onBusy;
  }

  async ask(route, request) {
    const { signal } = this.controller;
    this.onBusy(true);
    if (++this.running > PARALLEL_CALLS) await new Promise((resume) => this.waiting.push(resume));
    const reply = await call(route, request, signal);
    this.waiting.shift()?.();
    if (--this.running === 0) this.onBusy(false);
    return reply;
  }

  stop() {
    this.controller.abort();
    this.controller = new AbortController();
  }
}

/** Like `call`, but each use stops the one before it, which then resolves to nothing. No request gives `{}`. */
export function latestOnly() {
  let controller;
  return async (route, request) => {
    controller?.abort();
    const { signal } = (controller = new AbortController());
    const reply = request ? await call(route, request, signal) : {};
    return signal.aborted ? undefined : reply;
  };
}
