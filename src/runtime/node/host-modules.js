// Runs a program and its host modules as Node would run the file that `eggc build` makes.
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { describe } from "../ending.js";

/** A host module did not load. */
export class LoadError extends Error {}

/** For the modules that `withHosts` makes up, each of which hands over one host module. */
export const receiver = { take: (/** @type {object} */ module) => void module };

let runCount = 0;

/** @param {string} code */
const moduleUrl = (code) => `data:text/javascript,${encodeURIComponent(code)}`;

/** @param {string} url @param {string} name */
const importAll = (url, name) => `import * as ${name} from ${JSON.stringify(url)};`;

/**
 * Runs a program that has a `yield` for each of these modules, and loads each module when its turn
 * comes. They are all one graph of static imports, so no promise or timer of a host comes between,
 * and no `then` is called.
 * @param {string[]} urls
 * @param {() => any} program It returns a generator, or its own value if there are no modules.
 * @returns {Promise<{ value: unknown }>}
 */
export async function withHosts(urls, program) {
  if (urls.length === 0) return { value: program() };
  const steps = program();
  let { value } = steps.next();
  let isInProgram = false;
  receiver.take = (module) => {
    isInProgram = true;
    value = steps.next(module).value;
    isInProgram = false;
  };

  // Each imports the one before it, and so waits for a host that has a top-level `await`.
  // Node runs a module only once for each URL, and a REPL may come here again.
  let last = moduleUrl(`// ${runCount++}`);
  for (const url of urls) {
    const imports = [
      importAll(last, "before"),
      importAll(url, "host"),
      importAll(import.meta.url, "eggc"),
    ];
    last = moduleUrl(`${imports.join("")} eggc.receiver.take(host);`);
  }
  try {
    await import(last);
    return { value };
  } catch (thrown) {
    throw isInProgram ? thrown : await loadError(urls, thrown);
  }
}

/** A module that has failed fails again, which tells which one it was. @param {string[]} urls @param {unknown} cause */
async function loadError(urls, cause) {
  for (const url of urls) {
    try {
      await import(moduleUrl(importAll(url, "host")));
    } catch {
      const name = url.startsWith("file:") ? fileURLToPath(url) : url;
      return new LoadError(`cannot load ${name}: ${describe(cause, inspect)}`);
    }
  }
  return cause;
}

/**
 * Calls `handle` with what the program does not catch, unless a host module listens for that too.
 * @param {(thrown: unknown) => void} handle
 */
export function onUncaught(handle) {
  process.on("uncaughtException", (thrown) => {
    if (thrown instanceof LoadError || process.listenerCount("uncaughtException") === 1)
      handle(thrown);
  });
}
