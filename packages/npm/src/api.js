// The package's functions, the same under Node and in a browser.
import { textOf } from "./engine.js";

/**
 * @typedef {typeof import("../types/index.js")} Api
 * @typedef {import("../types/index.js").Import} Import
 * @typedef {import("./engine.js").Host} Host
 */

/** Throws if a reply is a failure. @template {import("./engine.js").Reply} T @param {T} reply */
function checked(reply) {
  if (reply.refusal) throw new TypeError(reply.refusal);
  if (!reply.error) return reply;
  const { file, line, column, message } = reply.error;
  const place = line === null ? file : `${file}:${line}:${column}`;
  throw Object.assign(new Error(`${place}: ${message}`), { diagnostic: reply.error });
}

/** Unlike `instanceof`, this knows those of another realm. @param {any} value @returns {value is Uint8Array} */
const isBytes = (value) => value?.[Symbol.toStringTag] === "Uint8Array";

/** @param {import("./engine.js").Ask} ask @param {(name: string, program?: string) => Host} findHost @returns {Api} */
export function apiOf(ask, findHost) {
  /** @param {string} method @param {unknown} text @param {object} options */
  function call(method, text, options) {
    if (typeof text !== "string" && !isBytes(text))
      throw new TypeError("The program must be a string or a Uint8Array.");
    return checked(ask({ ...options, method }, text));
  }

  return {
    compile(
      text,
      {
        filename,
        language,
        format,
        minify,
        optimize,
        comments,
        explain,
        sourceMap,
        imports = [],
      } = {},
    ) {
      const { bytes, map, warnings } = call("compile", text, {
        filename,
        language,
        format,
        minify: Boolean(minify),
        optimize: Boolean(optimize),
        comments: Boolean(comments),
        explain: Boolean(explain),
        sourceMap: Boolean(sourceMap),
        imports: imports.map((host) =>
          typeof host === "string" ? findHost(host, filename) : host,
        ),
      });
      return { code: textOf(bytes), map: JSON.parse(map), warnings };
    },

    format(text, { filename, width } = {}) {
      return textOf(call("format", text, { filename, width }).bytes);
    },

    syntaxTree(text, { filename, language } = {}) {
      return JSON.parse(textOf(call("syntaxTree", text, { filename, language }).bytes));
    },
  };
}
