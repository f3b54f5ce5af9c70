// A reader's files, joined into pieces of code that can be run.
import { prepare } from "./statements.js";

/** @typedef {{ name: string, text: string }} File */

const DECLARES_CORE =
  /\b(?:function|const|let|var)\s+(?:run|evaluate|compile|parse|topScope|topEnv|specialForms)\b/;
export const REQUIRES_OWN_FILE = /^[^/\n]*\brequire\s*\(\s*["'`]\./m;

/** A file's text, as Notepad or PowerShell may have saved it. @param {Uint8Array} bytes */
export function decode(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  return new TextDecoder(marked ?? "utf-8").decode(bytes);
}

/** The files that have the chapter's own code, and then those that add to it. @param {File[]} files */
export function coreFirst(files) {
  const rank = (/** @type {File} */ { text }) => (DECLARES_CORE.test(text) ? 0 : 1);
  return [...files].sort((a, b) => rank(a) - rank(b));
}

/** Files that share one scope, as one piece of code that expects a variable `$eggc`. */
export class Unit {
  /** @param {File[]} files @param {string} url Its name in stack traces. */
  constructor(files, url) {
    this.url = url;
    this.parts = files.map(({ name, text }) => ({ name, ...prepare(text) }));
    this.isModule = this.parts.some((part) => part.isModule);
    this.code = this.parts[0].opening + this.parts.map(({ code }) => code).join("");
  }

  /** @param {number} line Of the whole code. */
  place(line) {
    for (const { name, code } of this.parts) {
      const lines = code.split("\n").length - 1;
      if (line <= lines || code === this.parts.at(-1)?.code)
        return `${name}:${Math.min(line, lines)}`;
      line -= lines;
    }
  }
}
