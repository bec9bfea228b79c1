// Answers one call at a time. uniterp.js is written by web/build.

import { answer, initSync } from "./uniterp.js";

/** WebAssembly never gives memory back, so a worker that has taken more is not used again. */
const MOST_IDLE_BYTES = 128 * 2 ** 20;
const ADVICE = "the “uniterp” command has more room";

/** The reply for what ended the program. A failed allocation is a trap, or a panic that says so. */
function failure({ name, message }) {
  if (/call stack|recursion|stack overflow/i.test(message)) {
    return { status: "limit", error: `the browser ran out of stack, as the formula or its proof is too deep; ${ADVICE}` };
  }
  if (name !== "Error" || /allocat|capacity overflow/i.test(message)) {
    return { status: "limit", error: `the browser ran out of memory; ${ADVICE}` };
  }
  return { status: "error", error: `internal error: ${message}` };
}

let program;

onmessage = ({ data: { module, route, body, seconds, bytes } }) => {
  try {
    program ??= initSync({ module });
    const reply = JSON.parse(answer(route, body, seconds, bytes));
    postMessage({ reply, isReusable: program.memory.buffer.byteLength <= MOST_IDLE_BYTES });
  } catch (error) {
    // Nothing was unwound, so the program's state is beyond use.
    postMessage({ reply: failure(error), isReusable: false });
  }
};
