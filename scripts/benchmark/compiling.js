// How fast the compiler is.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { GROWTH } from "./growth.js";
import {
  EGGC,
  NODE,
  bareNode,
  checkOutput,
  peakMemory,
  race,
  row,
  run,
  scratchFile,
} from "./measure.js";
import { SHAPES, programOfSize } from "./shapes.js";

/** @typedef {import("./main.js").Settings} Settings */

const { resolve } = createRequire(import.meta.url);

const OXC = `
  const [oxc, from, to] = process.argv.slice(1), fs = require("node:fs");
  fs.writeFileSync(to, require(oxc).transformSync(from, fs.readFileSync(from, "utf8")).code);`;

/** Writes a generated program, and returns the command that compiles it. @param {string} shape @param {number} bytes */
function compilation(shape, bytes) {
  const source = scratchFile(`${bytes}.egg`);
  writeFileSync(source, programOfSize(shape, bytes));
  return [EGGC, "build", source, "-o", scratchFile("large.js")];
}

/** Others read and reprint what eggc has written. @param {Settings} settings */
export function againstReprinters({ rounds, against }) {
  const [output, reprinted] = [scratchFile("large.js"), scratchFile("reprinted.js")];
  const ours = compilation("many functions", 10e6);
  run(ours);
  checkOutput("the large program", run([NODE, output]), run([EGGC, "run", "--interpret", ours[2]]));
  const esbuild = resolve(`@esbuild/${process.platform}-${process.arch}/bin/esbuild`);
  const commands = [
    ours,
    [esbuild, output, `--outfile=${reprinted}`, "--log-level=error"],
    [NODE, "--eval", OXC, resolve("oxc-transform"), output, reprinted],
    [EGGC, "build", "-O", ours[2], "-o", reprinted],
    ...(against ? [[against, ...ours.slice(1)]] : []),
  ];
  /** @param {string} label @param {number[]} figures */
  const show = (label, [own, esbuild, oxc, optimizing, other]) =>
    row(label, own, own / esbuild, own / oxc, optimizing / own, other ? own / other : "");
  row(
    "Compiling 10 MB",
    "eggc",
    "over esbuild",
    "over oxc",
    "-O over eggc",
    against ? "over other" : "",
  );
  show("time, ms", race(commands, rounds));
  show("peak memory, MB", commands.map(peakMemory));
}

/** @param {Settings} settings */
export function scaling({ rounds, only }) {
  /** @param {string} shape @param {string[][]} commands For a tenth of the size, and for all of it. */
  function compare(shape, commands) {
    // Turns of equal length have an equal chance of a quiet moment.
    const [times, memory] = [race(commands, rounds, [10, 1]), commands.map(peakMemory)];
    row(shape, ...times, times[1] / times[0], memory[1] / memory[0]);
  }
  row("From 1 MB to 10 MB", "1 MB, ms", "10 MB, ms", "time ratio", "memory ratio");
  for (const shape of Object.keys(SHAPES).filter((it) => only?.includes(it) ?? true)) {
    const commands = [1e6, 10e6].map((bytes) => compilation(shape, bytes));
    compare(shape, commands);
  }
  row("From a tenth to full size", "tenth, ms", "full, ms", "time ratio", "memory ratio");
  for (const [shape, [extension, size, make]] of Object.entries(GROWTH)) {
    if (only && !only.includes(shape)) continue;
    const commands = [size / 10, size].map((n) => {
      const source = scratchFile(`${n}.${extension}`);
      writeFileSync(source, make(n));
      return [EGGC, "build", source, "-o", scratchFile("large.js")];
    });
    compare(shape, commands);
    if (extension === "egg")
      compare(
        "  with -O",
        commands.map((command) => [...command, "-O"]),
      );
  }
}

/** @param {Settings} settings */
export function startup({ rounds }) {
  const [ours, node] = race(
    [[EGGC, "build", "fixtures/bench/counters.egg"], bareNode()],
    5 * rounds,
  );
  row("Start-up", "eggc ms", "node ms", "ratio");
  row("eleven lines", ours, node, ours / node);
}
