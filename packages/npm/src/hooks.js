// The module hook behind `eggc/register`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { textOf } from "./engine.js";
import { askDeep, findHost } from "./node-engine.js";

/** @type {import("./engine.js").Host[] | undefined} */
let imports;

/** @type {import("node:module").LoadHook} */
export function load(url, context, nextLoad) {
  if (!/^file:[^?#]*\.egg([?#]|$)/i.test(url)) return nextLoad(url, context);
  return { format: "module", source: compileFile(url), shortCircuit: true };
}

/** @param {string} url */
export function compileFile(url) {
  const names = (process.env.EGGC_IMPORTS ?? "").split(",").filter(Boolean);
  imports ??= names.map((name) => findHost(name));
  const filename = fileURLToPath(url);
  const options = { format: "esm", sourceMap: true, linksMap: true, sourceUrl: url, imports };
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
