// The benchmarks. Every figure that matters is a ratio of two measurements from the same run.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { EGGC, NODE, geometricMean, peakMemory, race, row, run, scratchFile } from "./measure.js";
import { GROWTH } from "./growth.js";
import { SHAPES, programOfSize } from "./shapes.js";

const USAGE = `usage: scripts/bench [PART...] [--rounds N] [--only NAME]...

  run          compiled Egg against hand-written twins
  compile      eggc against esbuild, on 10 MB of Egg
  scaling      ten times the input, in twelve shapes
  startup      compiling ten lines against starting Node
  seqalt       compiled seqalt against its reference interpreter
  interpreter  compiled Egg against its reference interpreter (slow, so only on request)`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "11" },
    only: { type: "string", multiple: true },
    help: { type: "boolean" },
  },
});
const rounds = Number(options.rounds);

/** Compiles the benchmark programs of one language. @param {string} extension */
function programs(extension) {
  const names = readdirSync("fixtures/bench")
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length));
  return names
    .filter((name) => options.only?.includes(name) ?? true)
    .map((name) => {
      const [source, script] = [`fixtures/bench/${name}${extension}`, scratchFile(`${name}.cjs`)];
      run([EGGC, "build", source, "-o", script]);
      return { name, source, compiled: [NODE, script] };
    });
}

/** @param {string} name @param {string} actual @param {string} expected */
function checkOutput(name, actual, expected) {
  if (actual !== expected)
    throw new Error(`${name} prints ${actual.trim()} instead of ${expected.trim()}`);
}

function againstTwins() {
  const pairs = programs(".egg").map(({ name, compiled }) => {
    // Both run from one folder, so that Node does the same work to load them.
    const twin = [NODE, scratchFile(`${name}.twin.cjs`)];
    writeFileSync(twin[1], readFileSync(`fixtures/bench/${name}.js`));
    checkOutput(name, run(compiled), run(twin));
    return { name, commands: [compiled, twin] };
  });
  row("Run time", "compiled ms", "twin ms", "ratio");
  const ratios = pairs.map(({ name, commands }) => {
    const [compiled, twin] = race(commands, rounds);
    row(name, compiled, twin, compiled / twin);
    return compiled / twin;
  });
  row("geometric mean", "", "", geometricMean(ratios));
}

/** The interpreter takes so long that it runs once, and that run also gives the output to check. @param {string} extension */
function againstInterpreter(extension) {
  row(`Speed-up (${extension})`, "compiled ms", "reference ms", "ratio");
  const ratios = programs(extension).map(({ name, source, compiled }) => {
    const start = performance.now();
    const expected = run([EGGC, "run", "--interpret", source]);
    const interpreted = performance.now() - start;
    checkOutput(name, run(compiled), expected);
    const [time] = race([[EGGC, "run", source]], 3);
    row(name, time, interpreted, interpreted / time);
    return interpreted / time;
  });
  row("geometric mean", "", "", geometricMean(ratios));
}

/** Writes a generated program, and returns the command that compiles it. @param {string} shape @param {number} bytes */
function compilation(shape, bytes) {
  const source = scratchFile(`${bytes}.egg`);
  writeFileSync(source, programOfSize(shape, bytes));
  return [EGGC, "build", source, "-o", scratchFile("large.js")];
}

function againstEsbuild() {
  const esbuild = createRequire(import.meta.url).resolve(
    `@esbuild/${process.platform}-${process.arch}/bin/esbuild`,
  );
  const ours = compilation("many functions", 10e6);
  run(ours);
  checkOutput(
    "the large program",
    run([NODE, scratchFile("large.js")]),
    run([EGGC, "run", "--interpret", ours[2]]),
  );
  const theirs = [
    esbuild,
    scratchFile("large.js"),
    `--outfile=${scratchFile("reprinted.js")}`,
    "--log-level=error",
  ];
  const [times, memory] = [race([ours, theirs], rounds), [ours, theirs].map(peakMemory)];
  row("Compiling 10 MB", "eggc", "esbuild", "ratio");
  row("time, ms", ...times, times[0] / times[1]);
  row("peak memory, MB", ...memory, memory[0] / memory[1]);
}

function scaling() {
  row("From 1 MB to 10 MB", "1 MB, ms", "10 MB, ms", "time ratio", "memory ratio");
  for (const shape of Object.keys(SHAPES)) {
    const commands = [1e6, 10e6].map((bytes) => compilation(shape, bytes));
    // Turns of equal length have an equal chance of a quiet moment.
    const [times, memory] = [race(commands, rounds, [10, 1]), commands.map(peakMemory)];
    row(shape, ...times, times[1] / times[0], memory[1] / memory[0]);
  }
  row("From a tenth to full size", "tenth, ms", "full, ms", "time ratio", "memory ratio");
  for (const [shape, [extension, size, make]] of Object.entries(GROWTH)) {
    const commands = [size / 10, size].map((n) => {
      const source = scratchFile(`${n}.${extension}`);
      writeFileSync(source, make(n));
      return [EGGC, "build", source, "-o", scratchFile("large.js")];
    });
    const [times, memory] = [race(commands, rounds, [10, 1]), commands.map(peakMemory)];
    row(shape, ...times, times[1] / times[0], memory[1] / memory[0]);
  }
}

function startup() {
  writeFileSync(scratchFile("empty.cjs"), "");
  const [ours, node] = race(
    [
      [EGGC, "build", "fixtures/bench/counters.egg"],
      [NODE, scratchFile("empty.cjs")],
    ],
    5 * rounds,
  );
  row("Start-up", "eggc ms", "node ms", "ratio");
  row("eleven lines", ours, node, ours / node);
}

/** @type {Record<string, () => void>} */
const PARTS = {
  run: againstTwins,
  compile: againstEsbuild,
  scaling,
  startup,
  seqalt: () => againstInterpreter(".seqalt"),
  interpreter: () => againstInterpreter(".egg"),
};

const chosen =
  positionals.length > 0
    ? positionals
    : Object.keys(PARTS).filter((part) => part !== "interpreter");
if (options.help || !(rounds >= 1) || !chosen.every((part) => Object.hasOwn(PARTS, part))) {
  console.log(USAGE);
  process.exitCode = options.help ? 0 : 2;
} else {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, best of ${rounds} rounds`,
  );
  for (const part of chosen) {
    console.log();
    PARTS[part]();
  }
}
