// One plug-in for all the bundlers. They differ in how they take a module and a message.
import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createUnplugin } from "unplugin";
import { textOf } from "../engine.js";
import { askDeep, findHost } from "../node-engine.js";

/**
 * @typedef {import("../../types/plugin.js").PluginOptions} Options
 * @typedef {import("../engine.js").Diagnostic} Diagnostic
 * @typedef {(file: string) => void} Watch
 */

/** Vite's `?raw` and `?url` ask for the file itself. */
const EGG_FILE = /^[^\0]*\.egg(\?(?!(.*&)?(raw|url)\b).*)?$/;

/** @param {string} id */
const fileOf = (id) => id.replace(/(?<=\.egg)\?.*$/, "");

/**
 * Host modules are read anew each time, so that a rebuild sees their new names.
 * @param {string} file @param {string | Uint8Array} source @param {Options} options @param {Watch} watch
 */
function compile(file, source, { imports = [], optimize, comments }, watch) {
  const hosts = imports.map((name) => {
    if (typeof name !== "string") return name;
    const host = findHost(name, file);
    if (host.filename) watch(resolve(host.filename));
    return host;
  });
  const options = { format: "esm", sourceMap: true, optimize, comments, imports: hosts };
  const reply = askDeep({ method: "compile", filename: file, ...options }, source);
  return {
    output: { code: textOf(reply.bytes), map: JSON.parse(reply.map ?? "null") },
    errors: reply.error ? [reply.error] : [],
    warnings: /** @type {Diagnostic[]} */ (reply.warnings ?? []),
  };
}

/** Rollup and Vite show the place and the frame themselves. @param {Diagnostic} diagnostic */
function forRollup({ message, help, file, labels: [spot], rendered }) {
  const loc = spot && { file, line: spot.start.line, column: spot.start.utf16Column - 1 };
  const frame = rendered
    .split("\n")
    .filter((line) => /^[\d ]+\|/.test(line))
    .join("\n");
  return { message: help ? `${message}; ${help}` : message, id: file, loc, frame };
}

/** esbuild counts columns in bytes of the line. @param {Diagnostic} diagnostic */
function forEsbuild({ message, help, file, labels: [spot] }) {
  const notes = help ? [{ text: help }] : [];
  if (!spot) return { text: message, notes, location: { file } };
  const { start, end } = spot;
  const text = textOf(askDeep({ method: "decode" }, readFileSync(file)).bytes);
  const lineText = text.split("\n")[start.line - 1] ?? "";
  const bytesTo = (/** @type {number} */ column) =>
    Buffer.byteLength(lineText.slice(0, column - 1));
  const column = bytesTo(start.utf16Column);
  const length = bytesTo(end.line === start.line ? end.utf16Column : Infinity) - column;
  return { text: message, notes, location: { file, line: start.line, column, length, lineText } };
}

/** @param {Options} options @returns {Partial<import("unplugin").UnpluginOptions>} */
const rollupHooks = (options) => ({
  // The bundlers read every file as UTF-8.
  load: {
    filter: { id: EGG_FILE },
    handler(id) {
      const bytes = existsSync(fileOf(id)) && readFileSync(fileOf(id));
      if (!bytes || isUtf8(bytes)) return;
      this.addWatchFile(fileOf(id));
      const reply = askDeep({ method: "decode", filename: fileOf(id) }, bytes);
      if (reply.error) this.error(forRollup(reply.error));
      return textOf(reply.bytes);
    },
  },
  transform: {
    filter: { id: EGG_FILE },
    handler(text, id) {
      const { output, errors, warnings } = compile(fileOf(id), text, options, (file) =>
        this.addWatchFile(file),
      );
      for (const warning of warnings) this.warn(forRollup(warning));
      for (const error of errors) this.error(forRollup(error));
      return output;
    },
  },
});

/** unplugin passes a source map on to webpack only from `load`. @type {typeof rollupHooks} */
const webpackHooks = (options) => ({
  load: {
    filter: { id: EGG_FILE },
    handler(id) {
      const file = fileOf(id);
      const { output, errors, warnings } = compile(file, readFileSync(file), options, (file) =>
        this.addWatchFile(file),
      );
      for (const { rendered } of warnings) this.warn({ message: rendered, stack: "" });
      for (const { rendered } of errors) this.error({ message: rendered, stack: "" });
      return output;
    },
  },
});

/** unplugin's messages cannot carry the source line that esbuild shows. @type {typeof rollupHooks} */
const esbuildHooks = (options) => ({
  esbuild: {
    setup: (build) =>
      build.onLoad({ filter: /\.egg$/, namespace: "file" }, ({ path }) => {
        /** @type {string[]} */
        const watchFiles = [path];
        const { output, errors, warnings } = compile(path, readFileSync(path), options, (file) =>
          watchFiles.push(file),
        );
        const map = Buffer.from(JSON.stringify(output.map)).toString("base64");
        const contents = `${output.code}//# sourceMappingURL=data:application/json;base64,${map}`;
        return {
          contents,
          watchFiles,
          errors: errors.map(forEsbuild),
          warnings: warnings.map(forEsbuild),
        };
      }),
  },
});

/** @type {Record<string, typeof rollupHooks>} */
const HOOKS = { webpack: webpackHooks, esbuild: esbuildHooks };

export const plugin = createUnplugin(
  (/** @type {Options | undefined} */ options, { framework }) => ({
    name: "eggc",
    enforce: "pre",
    ...(HOOKS[framework] ?? rollupHooks)(options ?? {}),
  }),
);
