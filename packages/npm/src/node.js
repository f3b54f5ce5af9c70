// `import … from "eggc"` under Node.
import { apiOf } from "./api.js";
import { ask, findHost } from "./node-engine.js";

export const { compile, run, format, syntaxTree } = apiOf(ask, (name, program) => {
  const host = findHost(name, "./program.mjs", program);
  if (host.isProgram) throw new TypeError(`${name} cannot import itself`);
  return host;
});
