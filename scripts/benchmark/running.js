// How fast compiled programs run.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { EGGC, NODE, checkOutput, geometricMean, race, row, run, scratchFile } from "./measure.js";

/** The benchmarks by group. Those that are in none mostly loop and count. */
const GROUPS = {
  Idioms: ["folds", "records", "states", "streams", "vectors"],
  Linked: ["closures", "search-tree", "sieve"],
  Awkward: ["flatten", "maze", "parity", "queue"],
};
const OTHERS = "Loops and calls";

/** @param {string} name */
const groupOf = (name) =>
  Object.entries(GROUPS).find(([, names]) => names.includes(name))?.[0] ?? OTHERS;

/** @typedef {import("./main.js").Settings} Settings */

/** The benchmark programs of one language. @param {string} extension @param {Settings} settings */
function programs(extension, { only }) {
  return readdirSync("fixtures/bench")
    .filter((file) => file.endsWith(extension))
    .map((file) => ({ name: file.slice(0, -extension.length), source: `fixtures/bench/${file}` }))
    .filter(({ name }) => only?.includes(name) ?? true);
}

/** Compiles a program, and returns the command that runs it. @param {string} source @param {string[]} flags */
function compiled(source, ...flags) {
  const script = scratchFile(`compiled${flags.join("")}.cjs`);
  run([EGGC, "build", source, "-o", script, ...flags]);
  return [NODE, script];
}

/** @param {Settings} settings */
export function againstTwins(settings) {
  for (const title of [OTHERS, ...Object.keys(GROUPS)]) {
    const chosen = programs(".egg", settings).filter(({ name }) => groupOf(name) === title);
    if (chosen.length === 0) continue;
    row(title, "twin ms", "default", "-O", "-O / default");
    const ratios = chosen.map(({ name, source }) => {
      // All run from one folder, so that Node does the same work to load them.
      const twin = [NODE, scratchFile("twin.cjs")];
      writeFileSync(twin[1], readFileSync(`fixtures/bench/${name}.js`));
      const [ours, expected] = [[compiled(source), compiled(source, "-O")], run(twin)];
      for (const command of ours) checkOutput(name, run(command), expected);
      // Where -O changes nothing, timing it again would only show the noise.
      const [before, after] = ours.map(([, script]) => readFileSync(script));
      const distinct = before.equals(after) ? ours.slice(0, 1) : ours;
      const [time, plain, optimized = plain] = race([twin, ...distinct], settings.rounds);
      row(name, time, plain / time, optimized / time, optimized / plain);
      return [plain / time, optimized / time];
    });
    row("geometric mean", "", ...[0, 1].map((side) => geometricMean(ratios.map((it) => it[side]))));
  }
}

/**
 * The interpreter takes so long that it runs once, and that run also gives the output to check.
 * @param {string} extension @param {Settings} settings
 */
export function againstInterpreter(extension, settings) {
  row(`Speed-up (${extension})`, "compiled ms", "reference ms", "ratio");
  const ratios = programs(extension, settings).map(({ name, source }) => {
    const start = performance.now();
    const expected = run([EGGC, "run", "--interpret", source]);
    const interpreted = performance.now() - start;
    checkOutput(name, run(compiled(source)), expected);
    const [time] = race([[EGGC, "run", source]], 3);
    row(name, time, interpreted, interpreted / time);
    return interpreted / time;
  });
  row("geometric mean", "", "", geometricMean(ratios));
}
