// `import … from "eggc"` under Node.
import { apiOf } from "./api.js";
import { findHost, importedFrom } from "./hosts.js";
import { ask } from "./node-engine.js";

export const { compile, format, syntaxTree } = apiOf(ask, (name) =>
  importedFrom(".", findHost(name)),
);
