// The two files through which eggc talks to a Node process that runs one program.
import { readFileSync, writeFileSync } from "node:fs";
import { toJson } from "./errors.js";

// eggc takes an exit without a report to mean that this Node will not do.
if (Number.parseInt(process.versions.node) < 20) process.exit(2);

const file = process.argv[2];

/**
 * @type {{
 *   kind: "script" | "module" | "source" | "foreign", text: string, language: string,
 *   imports: string[], argv: string[], ignoredSignals: string[],
 * }}
 */
export const job = JSON.parse(readFileSync(file, "utf8"));

/** Says how things stand. A later report replaces an earlier one. @param {object} details */
export function report(details) {
  writeFileSync(`${file}.report`, toJson(details));
}

process.argv.splice(1, Infinity, ...job.argv);
for (const signal of job.ignoredSignals) process.on(signal, () => {});
