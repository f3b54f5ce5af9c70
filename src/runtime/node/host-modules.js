// Runs a program and its host modules as Node would run the file that `eggc build` makes.
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { describe } from "../ending.js";

/** The name that compiled code has in stack traces. */
export const PROGRAM_NAME = "eggc:program";

/** @typedef {Record<string, unknown>} Host The named exports of the host modules. */

/** A host module did not load. */
export class LoadError extends Error {}

/** @type {(modules: object[]) => void} */
let onLoad = () => {};

/** For the module that `withHosts` makes up. @param {object[]} modules */
export function hostsLoaded(modules) {
  onLoad(modules);
}

/** @param {string} code */
const moduleUrl = (code) => `data:text/javascript,${encodeURIComponent(code)}`;

/** @param {string} url @param {string} name */
const importAll = (url, name) => `import * as ${name} from ${JSON.stringify(url)};`;

/**
 * Runs the host modules, and then either a compiled module or a function. They are all one graph of
 * static imports, so no promise or timer of a host comes between, and no `then` is called.
 * @param {string[]} urls
 * @param {string | ((host: Host) => unknown)} program
 * @returns {Promise<{ value: unknown }>}
 */
export async function withHosts(urls, program) {
  if (urls.length === 0 && typeof program !== "string") return { value: program({}) };
  let isLoaded = false;
  let value;
  onLoad = (modules) => {
    isLoaded = true;
    if (typeof program === "string") return;
    const host = Object.assign(Object.create(null), ...modules);
    delete host.default;
    value = program(host);
  };
  const names = urls.map((_, index) => `host${index}`);
  const hosts = moduleUrl(`${urls.map((url, index) => importAll(url, names[index])).join("")}
    ${importAll(import.meta.url, "eggc")} eggc.hostsLoaded([${names}]);`);
  try {
    if (typeof program !== "string") await import(hosts);
    else {
      const code = `${program}\nimport "${hosts}";\n//# sourceURL=${PROGRAM_NAME}`;
      value = (await import(moduleUrl(code))).default;
    }
    return { value };
  } catch (thrown) {
    throw isLoaded ? thrown : await loadError(urls, thrown);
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
