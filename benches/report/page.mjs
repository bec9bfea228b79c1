// Answers a case file with the program in a folder from web/build, and prints records as a batch does.

import { readFileSync } from "node:fs";

const [folder, file] = process.argv.slice(2);
// By its path, Node would not take this file for a module.
const { answer, initSync } = await import(`data:text/javascript;base64,${readFileSync(`${folder}/uniterp.js`, "base64")}`);
initSync({ module: readFileSync(`${folder}/uniterp_bg.wasm`) });

const [header, ...rows] = readFileSync(file, "utf8").trim().split("\n").map((line) => line.split("\t"));
for (const row of rows) {
  const { id, logic, quantifier, variables, formula } = Object.fromEntries(header.map((name, index) => [name, row[index]]));
  const reply = JSON.parse(answer("interpolate", JSON.stringify({ logic, quantifier, variables, formula }), 30, 2 ** 29));
  console.log(JSON.stringify({ id, result: reply.result?.ascii, seconds: reply.seconds ?? 30 }));
}
