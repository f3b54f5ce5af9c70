// The module hook behind `eggc/register`.
import { readFileSync, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { textOf } from "./engine.js";
import { Duplicates, askDeep, findHost } from "./node-engine.js";

/** Finding a package starts a Node, so each is found only once. @type {Map<string, import("./engine.js").Host>} */
const found = new Map();

const duplicates = new Duplicates();

/** @type {import("node:module").LoadHook} */
export function load(url, context, nextLoad) {
  if (!/^file:[^?#]*\.egg([?#]|$)/i.test(url)) return nextLoad(url, context);
  return { format: "module", source: compileFile(url), shortCircuit: true };
}

/** @param {string} url */
export function compileFile(url) {
  const names = (process.env.EGGC_IMPORTS ?? "").split(",").filter(Boolean);
  const filename = fileURLToPath(url);
  const imports = names.map((name) => {
    if (/\.egg$/i.test(name)) return findHost(name);
    if (!found.has(name)) found.set(name, findHost(name));
    return /** @type {import("./engine.js").Host} */ (found.get(name));
  });
  const options = {
    format: "esm",
    hasLoader: true,
    sourceMap: true,
    linksMap: true,
    sourceUrl: url,
    imports,
  };
  const {
    error,
    bytes,
    inside = [],
  } = askDeep({ method: "compile", filename, ...options }, readFileSync(filename));
  const warning = duplicates.add(inside);
  // A hook's thread has no console of its own that is sure to be heard.
  if (warning) writeSync(2, `warning: ${warning}\n`);
  // A frame that the map does not cover, as in a helper, must not look like a line of the Egg.
  if (!error)
    return `${textOf(bytes)}//# sourceURL=${url.replace(/[?#].*/, "").replaceAll("'", "%27")}.js\n`;

  const thrown = new SyntaxError(error.rendered.replace(/^error: /, ""));
  // The frames of the loader, and the same message again as data, would only bury it.
  thrown.stack = String(thrown);
  throw Object.defineProperty(thrown, "diagnostic", { value: error });
}
