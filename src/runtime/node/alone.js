// Runs one program for `eggc diff` in a process of its own, with Node as it is. eggc reads its
// standard output, and the report says how it ended.
import { Script } from "node:vm";
import { job, report } from "./job.js";
import {
  disguiseFunctions,
  endUnparsed,
  endWithError,
  endWithValue,
  foreignScript,
  watchedBuiltins,
} from "./observing.js";
import { LoadError, onUncaught, withHosts } from "./program.js";
import { keepOutputFlowing } from "./stdout.js";

/** @type {{ end?: object, inspectedFunction: boolean, showedFunction: boolean, problem?: string }} */
const state = { inspectedFunction: false, showedFunction: false };
const disguise = disguiseFunctions.runInThisContext();

/** @param {Partial<typeof state>} news */
function update(news) {
  report(Object.assign(state, { showedFunction: disguise.isSeen }, news));
}

/** The program as `withHosts` takes it. This throws if the text does not parse. */
async function prepare() {
  if (job.kind === "module") return job.text;
  if (job.kind !== "source") {
    const script = job.kind === "foreign" ? foreignScript(job.text) : new Script(job.text);
    return () => script.runInThisContext({ displayErrors: false });
  }
  const { parse, run } = await import(`../reference/${job.language}.js`);
  const tree = parse(job.text);
  const builtins = watchedBuiltins(
    () => state.inspectedFunction || update({ inspectedFunction: true }),
    () => {},
  );
  return (/** @type {object} */ host) => run(tree, { ...builtins, ...host });
}

update({});
keepOutputFlowing((problem) => update({ problem }));
onUncaught((thrown) => {
  update(thrown instanceof LoadError ? { problem: thrown.message } : { end: endWithError(thrown) });
  process.exit(1);
});

const program = await prepare().catch((thrown) => {
  update({ end: endUnparsed(job.kind === "source" ? "rejected" : "invalid", thrown) });
  process.exit(1);
});
const { value } = await withHosts(job.imports, program);
update({ showedFunction: disguise.isSeen, end: endWithValue(value) });
