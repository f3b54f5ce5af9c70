import { existsSync } from "node:fs";
import { Duplicates } from "../node-engine.js";
import { compile } from "./compile.js";

/** @type {WeakMap<object, Duplicates>} */
const duplicatesByBundle = new WeakMap();

/** webpack would show our own stack under the message. @param {string} message */
const errorOf = (message) => Object.assign(new Error(message), { stack: "" });

/**
 * @this {import("webpack").LoaderContext<import("./compile.js").Options>}
 * @param {Buffer} bytes
 */
export default function load(bytes) {
  // An asset, such as that of `new URL(…)`, is the file itself.
  if (this._module?.type.startsWith("asset")) return this.callback(null, bytes);
  const bundle = this._compilation ?? this;
  const duplicates = duplicatesByBundle.get(bundle) ?? new Duplicates();
  duplicatesByBundle.set(bundle, duplicates);
  const { code, map, errors, warnings, hostFiles } = compile(
    this.resourcePath,
    bytes,
    this.getOptions(),
    duplicates,
  );
  for (const file of hostFiles)
    this[existsSync(file) ? "addDependency" : "addMissingDependency"](file);
  for (const warning of warnings) this.emitWarning(errorOf(warning.rendered));
  const [error] = errors;
  const kind = /\.egg$/i.test(error?.file) ? "file" : "host module";
  const lead = error?.file === this.resourcePath ? "" : `In the ${kind} ${error?.file}:\n`;
  this.callback(error && errorOf(lead + error.rendered), code, map);
}

load.raw = true;
