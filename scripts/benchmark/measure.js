// Times whole processes against each other.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const TARGET = resolve(process.env.CARGO_TARGET_DIR ?? "target");
export const EGGC = join(TARGET, "release/eggc");
export const NODE = process.execPath;

const scratch = mkdtempSync(join(tmpdir(), "eggc-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** @param {string} name */
export const scratchFile = (name) => join(scratch, name);

/**
 * Runs a command that has to succeed or name a limit, and returns what it printed.
 * @param {string[]} command
 */
export function run([program, ...args]) {
  const result = spawnSync(program, args, { encoding: "utf8" });
  const isRefused = result.status === 1 && /^error: .* limit of/.test(result.stderr);
  if (result.status !== 0 && !isRefused)
    throw new Error(`${program} ${args.join(" ")}: ${result.error ?? result.stderr}`);
  return result.stdout;
}

/**
 * The shortest time of each command in milliseconds, since whatever else the machine does can only
 * add to a time. The commands take turns, in alternating order.
 * @param {string[][]} commands @param {number} rounds
 * @param {number[]} [repeats] How often each command runs in a turn; its time is then the average.
 */
export function race(commands, rounds, repeats = []) {
  const entries = commands.map((command, index) => ({
    command,
    runs: repeats[index] ?? 1,
    times: /** @type {number[]} */ ([]),
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { command, runs, times } of round % 2 ? entries.toReversed() : entries) {
      const start = performance.now();
      for (let done = 0; done < runs; done++) run(command);
      times.push((performance.now() - start) / runs);
    }
  }
  return entries.map(({ times }) => Math.min(...times));
}

/**
 * A command's peak resident memory in megabytes. This needs GNU time, which Debian calls `time`.
 * @param {string[]} command
 */
export function peakMemory(command) {
  const report = scratchFile("memory");
  run(["time", "--quiet", "--format=%M", `--output=${report}`, ...command]);
  return Number(readFileSync(report, "utf8")) / 1024;
}

/** @param {number[]} ratios */
export function geometricMean(ratios) {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

/** @param {string} label @param {...(string | number)} cells */
export function row(label, ...cells) {
  const show = (/** @type {string | number} */ cell) =>
    typeof cell === "number" ? cell.toFixed(cell < 20 ? 2 : 0) : cell;
  console.log(label.padEnd(26) + cells.map((cell) => show(cell).padStart(13)).join(""));
}

/** @param {string} name @param {string} actual @param {string} expected */
export function checkOutput(name, actual, expected) {
  if (actual !== expected)
    throw new Error(`${name} prints ${actual.trim()} instead of ${expected.trim()}`);
}

/** The command that starts Node and has it do nothing. */
export function bareNode() {
  writeFileSync(scratchFile("empty.cjs"), "");
  return [NODE, scratchFile("empty.cjs")];
}
