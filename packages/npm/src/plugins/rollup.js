import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Duplicates } from "../node-engine.js";
import { compile, decode } from "./compile.js";

/** With these queries, Vite gives the file itself or makes a worker of it. */
const EGG_FILE = /^([^\0]*\.egg)(?:\?(?!(?:.*&)?(?:raw|url|worker|sharedworker)\b).*)?$/i;

/** What each module was last compiled to, since the plug-in may be there twice. @type {Map<string, string>} */
const compiled = new Map();

/**
 * Rollup and Vite show the place and the frame themselves, but under the name of the module at hand.
 * @param {import("./compile.js").Message} diagnostic @param {string} module
 */
function logOf({ message, help, file, labels: [spot], rendered }, module) {
  const loc = spot && { file, line: spot.start.line, column: spot.start.utf16Column - 1 };
  const frame = rendered.match(/^[\d ]+\|.*/gm)?.join("\n");
  const lead =
    file === module ? "" : `in the ${/\.egg$/i.test(file) ? "file" : "host module"} ${file}: `;
  return { message: lead + message + (help ? `; ${help}` : ""), id: file, loc, frame };
}

/**
 * @param {import("./compile.js").Options} options
 * @param {(file: string, hostFiles: string[]) => void} [onCompile]
 * @returns {import("rollup").Plugin}
 */
export function rollupPlugin(options, onCompile) {
  let duplicates = new Duplicates();
  return {
    name: "eggc",

    buildStart() {
      duplicates = new Duplicates();
    },

    // The bundlers read every file as UTF-8.
    load(id) {
      const file = EGG_FILE.exec(id)?.[1];
      const bytes = file && existsSync(file) && readFileSync(file);
      if (!bytes || isUtf8(bytes)) return;
      this.addWatchFile(file);
      const { text, error } = decode(file, bytes);
      return error ? this.error(logOf(error, file)) : text;
    },

    transform(text, id) {
      const file = EGG_FILE.exec(id)?.[1];
      if (!file || compiled.get(id) === text) return;
      const { code, map, errors, warnings, hostFiles } = compile(file, text, options, duplicates);
      onCompile?.(file, hostFiles);
      for (const hostFile of hostFiles) {
        this.addWatchFile(hostFile);
        // Rolldown cannot watch for a file that is still to come.
        if ("rolldownVersion" in this.meta && !existsSync(hostFile))
          this.addWatchFile(dirname(hostFile));
      }
      for (const warning of warnings) this.warn(logOf(warning, file));
      for (const error of errors) this.error(logOf(error, file));
      compiled.set(id, code);
      return { code, map };
    },
  };
}

/** @param {import("./compile.js").Options} [options] */
export default function egg(options = {}) {
  return rollupPlugin(options);
}
