// The module hook behind `eggc/register`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { textOf } from "./engine.js";
import { askDeep, findHost, hostsBeforeProgram } from "./node-engine.js";

/** Finding a package starts a Node, so each is found only once. @type {Map<string, import("./engine.js").Host>} */
const found = new Map();

/** @type {import("node:module").LoadHook} */
export function load(url, context, nextLoad) {
  if (!/^file:[^?#]*\.egg([?#]|$)/i.test(url)) return nextLoad(url, context);
  return { format: "module", source: compileFile(url), shortCircuit: true };
}

/** @param {string} url */
export function compileFile(url) {
  const names = (process.env.EGGC_IMPORTS ?? "").split(",").filter(Boolean);
  const filename = fileURLToPath(url);
  const hosts = names.map((name) => {
    if (/\.egg$/i.test(name)) return findHost(name, undefined, filename);
    if (!found.has(name)) found.set(name, findHost(name));
    return /** @type {import("./engine.js").Host} */ (found.get(name));
  });
  const imports = hostsBeforeProgram(hosts);
  const options = {
    format: "esm",
    hasLoader: true,
    sourceMap: true,
    linksMap: true,
    sourceUrl: url,
    imports,
  };
  const { error, bytes } = askDeep(
    { method: "compile", filename, ...options },
    readFileSync(filename),
  );
  if (!error) return textOf(bytes);

  const thrown = new SyntaxError(error.rendered.replace(/^error: /, ""));
  // The frames of the loader, and the same message again as data, would only bury it.
  thrown.stack = String(thrown);
  throw Object.defineProperty(thrown, "diagnostic", { value: error });
}
