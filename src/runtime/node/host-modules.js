// Runs a program and its host modules as Node would run the file that `eggc build` makes.
import { readFileSync } from "node:fs";
import * as modules from "node:module";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { describe } from "../ending.js";
import { PROGRAM_NAME } from "../failure.js";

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
 * @param {(action: () => unknown) => Promise<{ value: unknown }>} [runLast] If it is given, it runs all that
 *   follows the last module.
 * @returns {Promise<{ value: unknown }>}
 */
export async function withHosts(urls, program, runLast) {
  if (urls.length === 0) return runLast ? runLast(program) : { value: program() };
  loadAsModules(urls);
  const steps = program();
  let { value } = steps.next();
  let isInProgram = false;
  let left = urls.length;
  /** @type {Promise<{ value: unknown }> | undefined} */
  let end;
  receiver.take = (module) => {
    if (--left === 0 && runLast) return void (end = runLast(() => steps.next(module).value));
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
    return end ?? { value };
  } catch (thrown) {
    throw isInProgram ? thrown : await loadError(urls, thrown);
  }
}

/**
 * eggc has read each of these as an ES module. Node would go by the file's ending and by package.json, in
 * which `npm init` writes `"type": "commonjs"`.
 * @param {string[]} urls
 */
function loadAsModules(urls) {
  const doubtful = urls.filter((url) => /^file:/.test(url) && !/\.mjs$|\/node_modules\//.test(url));
  if (doubtful.length === 0) return;
  const hooks = `const urls = new Set(${JSON.stringify(doubtful)});
    export const load = (url, context, next) =>
      next(url, urls.has(url) ? { ...context, format: "module" } : context);`;
  modules.register(moduleUrl(hooks));
}

/**
 * Such as `widgets.mjs:3:9`, if an error comes from one of these modules and not from Egg that it has called.
 * @param {any} thrown
 * @param {string[]} urls
 */
export function placeInHost(thrown, urls) {
  const stack = thrown?.stack;
  for (const frame of Array.isArray(stack) ? stack : String(stack).split("\n")) {
    if (String(frame).includes(PROGRAM_NAME)) break;
    const [, url, position] = /(file:\S*)(:\d+:\d+)\)?$/.exec(frame) ?? [];
    if (urls.includes(url)) return nameOf(url) + position;
  }
}

/** @param {string} url */
const nameOf = (url) => (url.startsWith("file:") ? relative(".", fileURLToPath(url)) : url);

/** Windows PowerShell's `>` saves files like that. @param {string} url */
function isUtf16(url) {
  try {
    return ["fffe", "feff"].includes(readFileSync(new URL(url)).toString("hex", 0, 2));
  } catch {
    return false;
  }
}

/** A module that has failed fails again, which tells which one it was. @param {string[]} urls @param {unknown} cause */
async function loadError(urls, cause) {
  for (const url of urls) {
    try {
      await import(moduleUrl(importAll(url, "host")));
    } catch {
      const name = placeInHost(cause, [url]) ?? nameOf(url);
      const reason = isUtf16(url)
        ? "Node reads only UTF-8; save it as that"
        : describe(cause, inspect);
      return new LoadError(`cannot load ${name}: ${reason}`);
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
