// `import … from "eggc"` in a page or a worker.
import { apiOf } from "./api.js";
import { ask } from "./browser-engine.js";

export const { compile, run, format, syntaxTree } = apiOf(ask, (name) => {
  if (name === "eggc/extras") return { specifier: name };
  throw new TypeError(
    `A browser cannot read ${name}; pass { specifier, source } or { specifier, names }.`,
  );
});
