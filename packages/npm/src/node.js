// `import … from "eggc"` under Node.
import { apiOf } from "./api.js";
import { ask, findHost } from "./node-engine.js";

export const { compile, format, syntaxTree } = apiOf(ask, (name) =>
  findHost(name, "./program.mjs"),
);
