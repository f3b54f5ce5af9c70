// How fast compiled programs run.
import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { EGGC, NODE, checkOutput, geometricMean, race, row, run, scratchFile } from "./measure.js";

const FOLDER = "fixtures/bench";

/** The benchmarks by group. A name that ends in `/` is a folder. Those that are in none mostly loop and count. */
const GROUPS = {
  Idioms: ["folds", "parity", "records", "states", "streams", "vectors"],
  Linked: ["closures", "search-tree", "sieve"],
  Learners: ["bignum", "flatten", "life", "maze", "meta", "queue"],
  "Other styles": ["derivatives", "extras/", "inventory", "trampoline"],
  Modules: ["modules/"],
  Classic: ["classic/"],
  "Object style": ["object-style/"],
  Control: ["control/"],
};
const OTHERS = "Loops and calls";

/** @param {string} name */
const groupOf = (name) =>
  Object.entries(GROUPS).find(([, names]) => names.includes(name.replace(/\/.*/, "/")))?.[0] ??
  OTHERS;

/** @typedef {import("./main.js").Settings} Settings */

/** The names of the benchmarks in one language. @param {string} extension @param {Settings} settings */
function programs(extension, { only }) {
  return readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .filter((name) => only?.includes(name) ?? true)
    .sort();
}

/** @param {string} name */
const isModule = (name) => name.startsWith("modules/");

/** A module is run by a program of its own, which is given its URL. @param {string} name @param {string} file */
function commandFor(name, file) {
  return isModule(name)
    ? [NODE, join(FOLDER, `${name}-main.mjs`), pathToFileURL(file).href]
    : [NODE, file];
}

/** Prints a benchmark's row, and returns its ratios to the twin. @param {string} name @param {Settings} settings */
function againstTwin(name, settings) {
  // All run from one folder, so that Node does the same work to load them.
  const files = ["twin", "default", "optimized"].map((stem) =>
    scratchFile(stem + (isModule(name) ? ".mjs" : ".cjs")),
  );
  copyFileSync(join(FOLDER, name + (isModule(name) ? ".mjs" : ".js")), files[0]);
  run([EGGC, "build", join(FOLDER, `${name}.egg`), "-o", files[1]]);
  run([EGGC, "build", join(FOLDER, `${name}.egg`), "-o", files[2], "-O"]);
  // Where -O changes nothing, timing it again would only show the noise.
  if (readFileSync(files[1]).equals(readFileSync(files[2]))) files.pop();

  const commands = files.map((file) => commandFor(name, file));
  const [expected, ...outputs] = commands.map(run);
  for (const output of outputs) checkOutput(name, output, expected);
  const [time, plain, optimized = plain] = race(commands, settings.rounds);
  row(name, time, plain / time, optimized / time, optimized / plain);
  return [plain / time, optimized / time, optimized / plain];
}

/** @param {string} label @param {number[][]} rows @param {(column: number[]) => number} summarize */
function summary(label, rows, summarize) {
  row(label, "", ...rows[0].map((_, column) => summarize(rows.map((ratios) => ratios[column]))));
}

/** @param {Settings} settings */
export function againstTwins(settings) {
  const all = [];
  for (const title of [OTHERS, ...Object.keys(GROUPS)]) {
    const chosen = programs(".egg", settings).filter((name) => groupOf(name) === title);
    if (chosen.length === 0) continue;
    row(title, "twin ms", "default", "-O", "-O / default");
    const rows = chosen.map((name) => againstTwin(name, settings));
    summary("geometric mean", rows, geometricMean);
    all.push(...rows);
  }
  if (all.length === 0) return;
  summary(`All ${all.length}: geometric mean`, all, geometricMean);
  summary("worst", all, (column) => Math.max(...column));
}

/**
 * The interpreter takes so long that it runs once, and that run also gives the output to check.
 * @param {string} extension @param {Settings} settings
 */
export function againstInterpreter(extension, settings) {
  row(`Speed-up (${extension})`, "compiled ms", "reference ms", "ratio");
  const names = programs(extension, settings).filter((name) => !isModule(name));
  const ratios = names.map((name) => {
    const command = [EGGC, "run", join(FOLDER, name + extension)];
    const start = performance.now();
    const expected = run([...command, "--interpret"]);
    const interpreted = performance.now() - start;
    checkOutput(name, run(command), expected);
    const [time] = race([command], 3);
    row(name, time, interpreted, interpreted / time);
    return interpreted / time;
  });
  row("geometric mean", "", "", geometricMean(ratios));
}
