// Runs one program for `eggc run`, in a process of its own or in eggc's, and tells how it ended.
import { failureOf } from "./errors.js";
import { LoadError, onUncaught, runScript, withHosts } from "./program.js";
import { keepOutputFlowing } from "./stdout.js";

/**
 * @typedef {object} Job
 * @property {string} kind "script", "module", or "source" for the reference interpreter.
 * @property {string} text
 * @property {string} language
 * @property {string[]} imports The URLs of the host modules.
 *
 * @typedef {{ end: "hindered", text: string } | { end: "rejected" } | { end: "threw" }} Mishap
 */

/**
 * @param {Job} job
 * @param {(mishap: Mishap) => never} fail It may exit at once, because no output is ever queued.
 */
export async function runJob(job, fail) {
  keepOutputFlowing((text) => fail({ end: "hindered", text }));
  onUncaught((thrown) => {
    if (thrown instanceof LoadError) fail({ end: "hindered", text: thrown.message });
    fail({ end: "threw", ...failureOf(thrown) });
  });
  Error.stackTraceLimit = 1000;

  if (job.kind === "script") runScript(job.text);
  else if (job.kind === "module") await withHosts(job.imports, job.text);
  else {
    const { parse, run } = await import(`../reference/${job.language}.js`);
    let tree;
    try {
      tree = parse(job.text);
    } catch {
      fail({ end: "rejected" });
    }
    await withHosts(job.imports, (host) => run(tree, host));
  }
}
