// The compiler under Node.
import { start } from "./engine.js";
import { ownFile, require } from "./system/builtins.js";
import { instantiate, loadModule } from "./system/instance.js";
import { basics } from "./system/basics.js";

/** @type {WebAssembly.Module | undefined} */
let module;

export const ask = start(() =>
  instantiate((module ??= loadModule()), (name, args) => basics[name](...args)),
);

/**
 * A file, or else a package as `import` finds it from the current folder.
 * @param {string} name
 * @param {string} [importer] Without one, the module is named by its URL.
 * @param {string} [program] The file that is being compiled.
 * @returns {import("./engine.js").Host}
 */
export function findHost(name, importer, program) {
  const { host, problem } = ask({ method: "findHost", name, importer, program });
  if (problem) throw new Error(problem);
  return host;
}

/**
 * A loader gives every file of Egg the same imports. One that is among them sees only those before it.
 * @param {import("./engine.js").Host[]} hosts
 */
export function hostsBeforeProgram(hosts) {
  const own = hosts.findIndex((host) => host.isProgram);
  return own < 0 ? hosts : hosts.slice(0, own);
}

/**
 * The same within the native limits: what is too deep for this thread is tried on a larger stack.
 * @type {import("./engine.js").Ask}
 */
export function askDeep(request, source) {
  const reply = ask(request, source);
  if (!reply.hasOverflowed) return reply;
  const { serialize, deserialize } = require("node:v8");
  const options = { input: serialize([request, source]), maxBuffer: Infinity };
  const { status, stdout } = require("node:child_process").spawnSync(
    process.execPath,
    [ownFile("deep.js")],
    options,
  );
  return status === 0 ? deserialize(stdout) : reply;
}
