// The package's functions, the same under Node and in a browser.
import { textOf } from "./engine.js";
import { evaluate } from "./evaluate.js";

/**
 * @typedef {typeof import("../types/index.js")} Api
 * @typedef {import("../types/index.js").Import} Import
 * @typedef {import("./engine.js").Host} Host
 */

const SYNTAX_CODES = ["syntax", "unclosed", "empty"];
const OPTIONS_OF_RUN = ["scope", "filename", "language", "optimize", "imports"];

/** Throws if a reply is a failure. @template {import("./engine.js").Reply} T @param {T} reply @param {string} method */
function checked(reply, method) {
  if (reply.refusal) throw new TypeError(reply.refusal);
  if (!reply.error) return reply;
  const { file, line, column, message } = reply.error;
  const place = line === null ? file : `${file}:${line}:${column}`;
  // The book's `run` throws one of those.
  const Class = method === "run" && SYNTAX_CODES.includes(reply.error.code) ? SyntaxError : Error;
  throw Object.assign(new Class(`${place}: ${message}`), { diagnostic: reply.error });
}

/** Unlike `instanceof`, this knows those of another realm. @param {any} value @returns {value is Uint8Array} */
const isBytes = (value) => value?.[Symbol.toStringTag] === "Uint8Array";

/** @param {any} options */
function checkOptionsOfRun(options) {
  if (Object(options) !== options)
    throw new TypeError("The options of run must be an object, as in { scope: { x: 1 } }.");
  const unknown = Object.keys(options).find((name) => !OPTIONS_OF_RUN.includes(name));
  if (unknown !== undefined)
    throw new TypeError(
      `run has no option "${unknown}". It takes ${OPTIONS_OF_RUN.join(", ")}. Names for the program go inside scope.`,
    );
  const { scope = {}, imports = [] } = options;
  if (Object(scope) !== scope || Symbol.iterator in scope)
    throw new TypeError(
      "The scope must be an object with a property for each name, as in { x: 1 }.",
    );
  if (!Array.isArray(imports))
    throw new TypeError('The imports must be a list, as in ["eggc/extras"].');
}

/** @param {import("./engine.js").Ask} ask @param {(name: string, program?: string) => Host} findHost @returns {Api} */
export function apiOf(ask, findHost) {
  /** @param {string} method @param {unknown} text @param {object} options */
  function call(method, text, options) {
    if (typeof text !== "string" && !isBytes(text))
      throw new TypeError("The program must be a string or a Uint8Array.");
    return checked(ask({ ...options, method }, text), method);
  }

  /** @param {Import[]} imports @param {string} [filename] */
  const hostsOf = (imports, filename) =>
    imports.map((host) => (typeof host === "string" ? findHost(host, filename) : host));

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
        imports: hostsOf(imports, filename),
      });
      return { code: textOf(bytes), map: JSON.parse(map), warnings };
    },

    run(text, options = {}) {
      checkOptionsOfRun(options);
      const { scope = {}, filename, language, optimize, imports = [] } = options;
      const request = {
        filename,
        language,
        optimize: Boolean(optimize),
        imports: hostsOf(imports, filename),
        names: Object.getOwnPropertyNames(scope),
      };
      const code = textOf(call("run", text, request).bytes);
      return evaluate(
        code,
        scope,
        (failure) => call("run", text, { ...request, failure }).diagnostic,
      );
    },

    format(text, { filename, width } = {}) {
      return textOf(call("format", text, { filename, width }).bytes);
    },

    syntaxTree(text, { filename, language } = {}) {
      return JSON.parse(textOf(call("syntaxTree", text, { filename, language }).bytes));
    },
  };
}
