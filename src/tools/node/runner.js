// `eggc run`: runs one program, and reports how it ended.
import { failureOf } from "./errors.js";
import { job, report } from "./job.js";
import { LoadError, onUncaught, runScript, withHosts } from "./program.js";
import { keepOutputFlowing } from "./stdout.js";

/** No output is lost, because none is ever queued. @param {object} details @returns {never} */
function fail(details) {
  report(details);
  process.exit(1);
}

report({ end: "started" });
keepOutputFlowing((text) => report({ end: "hindered", text }));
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
