// Follows which file makes each definition, and which later file replaces it.
const { Map, Set } = globalThis;

/** @typedef {{ name: string, earlier: string, later: string }} Replacement */

export class Origins {
  /** @type {Replacement[]} */
  replacements = [];
  /** The file that has made each function or table. @type {Map<unknown, string>} */
  #makers = new Map();
  /** @type {import("./subject.js").Definition[]} */
  #earlier = [];

  /** Hears what there is when a file has loaded. @param {string} fileName @param {import("./subject.js").Subject} subject */
  look(fileName, subject) {
    const parts = subject.parts();
    const knownFiles = new Set(this.#earlier.map((part) => part.fileName));
    const told = new Set();
    for (const { name, value } of this.#earlier) {
      if (told.has(value) || parts.some((part) => part.name === name && part.value === value))
        continue;
      told.add(value);
      this.replacements.push({ name, earlier: this.makerOf(value) ?? "", later: fileName });
    }
    // Scripts share their globals, so what is new in an earlier file's scope is this file's work.
    for (const part of parts) {
      if (!this.#makers.has(part.value))
        this.#makers.set(part.value, knownFiles.has(part.fileName) ? fileName : part.fileName);
    }
    this.#earlier = parts;
  }

  /** @param {unknown} value */
  makerOf(value) {
    return this.#makers.get(value);
  }
}
