// `eggc run`: runs the program in job.json, and says in report.json how it ended.
import { readFileSync, writeFileSync } from "node:fs";
import { formatWithOptions } from "node:util";
import { runInThisContext } from "node:vm";
import { describe, isOverflow, loadHost, redirectStdout, write } from "./common.js";

const FILENAME = "eggc:program";

/** @type {{ program: string, interpreter: string | null, imports: string[] }} */
const job = JSON.parse(readFileSync(new URL("job.json", import.meta.url), "utf8"));

/** @param {string} end @param {object} [details] */
function report(end, details) {
  const json = JSON.stringify({ end, ...details }, (_, value) =>
    typeof value === "string" ? Buffer.from(value).toString() : value,
  );
  writeFileSync(new URL("report.json", import.meta.url), json);
}

/**
 * The frames of an error's stack that lie in the compiled program.
 * @param {any} thrown
 */
function framesOf(thrown) {
  // V8 formats a stack when it is first read. If the host has read it already, it is just text.
  Error.prepareStackTrace = (_, sites) => sites;
  /** @type {any[]} */
  const sites = Array.isArray(thrown?.stack) ? thrown.stack : [];
  return sites
    .filter((site) => site.getFileName() === FILENAME)
    .map((site) => ({
      function: site.getFunctionName() ?? "",
      position: [site.getLineNumber(), site.getColumnNumber()],
      functionPosition: [site.getEnclosingLineNumber(), site.getEnclosingColumnNumber()],
    }));
}

/** @param {string} end @param {object} [details] @returns {never} */
function fail(end, details) {
  report(end, details);
  // No output is lost, because none is ever queued.
  process.exit(1);
}

/** @param {string} text */
function show(text) {
  try {
    write(text);
  } catch (error) {
    if (isOverflow(error)) throw error;
    fail("hindered", { text: `cannot write to standard output: ${describe(error)}` });
  }
}

report("started");
process.on("uncaughtException", (thrown) => {
  fail("threw", {
    text: describe(thrown),
    isOverflow: isOverflow(thrown),
    frames: framesOf(thrown),
  });
});
Error.stackTraceLimit = 1000;

const colors = process.stdout.isTTY && process.stdout.hasColors();
redirectStdout(show);
// The real console.log swallows errors, a stack overflow among them.
console.log = (...values) => show(formatWithOptions({ colors }, ...values) + "\n");

const host = await loadHost(job.imports).catch((error) =>
  fail("hindered", { text: error.message }),
);
if (job.interpreter) {
  const { parse, run } = await import(`./reference/${job.interpreter}.js`);
  let tree;
  try {
    tree = parse(job.program);
  } catch {
    fail("rejected");
  }
  run(tree, host);
} else {
  Object.assign(globalThis, { $host: host });
  runInThisContext(job.program, { filename: FILENAME, displayErrors: false });
}
