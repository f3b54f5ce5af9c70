import { existsSync } from "node:fs";
import { compile } from "./compile.js";

/** webpack would show our own stack under the message. @param {string} message */
const errorOf = (message) => Object.assign(new Error(message), { stack: "" });

/**
 * @this {import("webpack").LoaderContext<import("./compile.js").Options>}
 * @param {Buffer} bytes
 */
export default function load(bytes) {
  // An asset, such as that of `new URL(…)`, is the file itself.
  if (this._module?.type.startsWith("asset")) return this.callback(null, bytes);
  const { code, map, errors, warnings, hostFiles } = compile(
    this.resourcePath,
    bytes,
    this.getOptions(),
  );
  for (const file of hostFiles)
    this[existsSync(file) ? "addDependency" : "addMissingDependency"](file);
  for (const warning of warnings) this.emitWarning(errorOf(warning.rendered));
  const [error] = errors;
  const lead = error?.file === this.resourcePath ? "" : `In the host module ${error?.file}:\n`;
  this.callback(error && errorOf(lead + error.rendered), code, map);
}

load.raw = true;
