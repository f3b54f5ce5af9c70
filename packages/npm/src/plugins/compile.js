// What the plug-ins share. The bundlers differ in how they take a module and a message.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { textOf } from "../engine.js";
import { askDeep, findHost } from "../node-engine.js";

/**
 * @typedef {import("../../types/plugin.js").PluginOptions} Options
 * @typedef {Pick<import("../engine.js").Diagnostic, "message" | "help" | "file" | "labels" | "rendered">} Message
 */

/** Node decodes a specifier as a URL, but a bundler takes it as a path. @param {string} specifier */
function forBundlers(specifier) {
  if (specifier.startsWith("file:")) return fileURLToPath(specifier);
  return specifier.startsWith(".") ? decodeURIComponent(specifier) : specifier;
}

/** @param {string} text @param {string} file @returns {Message} */
function plainMessage(text, file) {
  const message = `eggc: ${text}`;
  return { message, help: null, file, labels: [], rendered: message };
}

/**
 * Never throws. Host modules are read anew each time, so that a rebuild sees their new names.
 * @param {string} file @param {string | Uint8Array} source @param {Options} options
 * @param {import("../node-engine.js").Duplicates} duplicates There is one for each bundle.
 * @param {string} [sourceUrl] The file's name in the source map.
 */
export function compile(
  file,
  source,
  { imports = [], optimize, comments },
  duplicates,
  sourceUrl = file,
) {
  const result = {
    code: "",
    /** @type {any} */ map: null,
    /** @type {Message[]} */ errors: [],
    /** @type {Message[]} */ warnings: [],
    /** To be watched, also if they are missing. @type {string[]} */ hostFiles: [],
  };
  try {
    const hosts = imports.map((name) => {
      if (typeof name !== "string") return name;
      const last = result.hostFiles.push(resolve(name)) - 1;
      const host = findHost(name, file);
      const filename = host.filename && resolve(host.filename);
      result.hostFiles.splice(last, 1, ...(filename ? [filename] : []));
      return { ...host, filename, specifier: forBundlers(host.specifier) };
    });
    const options = {
      format: "esm",
      sourceMap: true,
      sourceUrl,
      optimize,
      comments,
      hasLoader: true,
      isForBundler: true,
      imports: hosts,
    };
    const reply = askDeep({ method: "compile", filename: file, ...options }, source);
    if (reply.refusal) throw new Error(reply.refusal);
    result.hostFiles = [...new Set([...result.hostFiles, ...(reply.files ?? [])])];
    if (reply.error) result.errors.push(reply.error);
    else
      [result.code, result.map, result.warnings] = [
        textOf(reply.bytes),
        JSON.parse(reply.map),
        reply.warnings,
      ];
    const warning = duplicates.add(reply.inside ?? []);
    if (warning) result.warnings.push(plainMessage(warning, file));
  } catch (/** @type {any} */ error) {
    result.errors.push(plainMessage(error.message, file));
  }
  return result;
}

/** The text of a file in any encoding, or else an `error`. @param {string} filename @param {Uint8Array} bytes */
export function decode(filename, bytes) {
  const reply = askDeep({ method: "decode", filename }, bytes);
  return { text: textOf(reply.bytes), error: reply.error };
}
