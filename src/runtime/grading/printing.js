// Tells what an Egg program prints from whatever else a reader's code writes, such as debugging lines.
import { Halt, Recording } from "../recording.js";
import { placeOf } from "./errors.js";
import { bindingIn } from "./subject.js";

/**
 * What counts as the program's output.
 * @typedef {object} Rule
 * @property {"shown" | "values" | "place" | "all"} kind What the top scope's `print` writes; the values that
 *   it gets, for where it shows them wrongly; what is written from one line of code; or all that is written.
 * @property {string} [place] That line.
 *
 * @typedef {{ place: string, text: string }} Writing The place is "" outside of the reader's files.
 */

/** No more writings than this are kept with their places. */
const MOST_WRITINGS = 20;

/** Keeps the output of one run. */
export class Printing {
  recording = new Recording();
  /** @type {Writing[]} */
  writings = [];
  /** The first writing that does not count. @type {Writing | undefined} */
  otherOutput;
  /** What `print` has thrown, where only its values count. @type {unknown} */
  swallowed;
  hasPrintWritten = false;
  #isInPrint = false;
  #rule;
  #files;

  /** @param {Rule} rule @param {() => Iterable<import("./loading.js").File>} files */
  constructor(rule, files) {
    this.#rule = rule;
    this.#files = files;
  }

  /** Hears of all that the reader's code writes. @param {string} text */
  write(text) {
    const { kind, place: wanted } = this.#rule;
    this.hasPrintWritten ||= this.#isInPrint;
    if (this.#isInPrint) return kind === "values" ? undefined : this.recording.write(text);

    const needsPlace = kind === "place" || this.writings.length < MOST_WRITINGS;
    const writing = {
      text,
      place: (needsPlace && placeOf(new Error(), this.#files())?.text) || "",
    };
    if (this.writings.length < MOST_WRITINGS) this.writings.push(writing);
    if (kind === "all" || (kind === "place" && writing.place === wanted))
      return this.recording.write(text);
    this.otherOutput ??= writing;
    this.recording.skip(text);
  }

  /** Puts a function around the top scope's `print`. @param {any} topScope @param {(value: unknown) => string} show */
  watch(topScope, show) {
    const print = bindingIn(topScope, "print");
    if (typeof print !== "function" || !["shown", "values"].includes(this.#rule.kind)) return;
    const printing = this;
    /** @this {unknown} @param {unknown[]} args */
    function watched(...args) {
      return printing.#print(() => print.apply(this, args), args[0], show);
    }
    if (topScope instanceof Map) topScope.set("print", watched);
    else Reflect.set(topScope, "print", watched);
  }

  /** @param {() => unknown} call @param {unknown} value @param {(value: unknown) => string} show */
  #print(call, value, show) {
    const isByValues = this.#rule.kind === "values";
    if (isByValues) this.recording.write(`${show(value)}\n`);
    const wasInPrint = this.#isInPrint;
    this.#isInPrint = true;
    try {
      return call();
    } catch (thrown) {
      if (!isByValues || thrown instanceof Halt) throw thrown;
      this.swallowed ??= thrown;
      return value;
    } finally {
      this.#isInPrint = wasInPrint;
    }
  }
}
