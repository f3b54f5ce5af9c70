// Keeps what one run writes. All of it counts as the program's output, unless we hold the `print` of the
// reader's top scope. Then we know what that writes, and debugging lines do no harm.
import { Halt, Recording } from "../recording.js";
import { bindingIn } from "./subject.js";

const { Error, Map, Proxy, Reflect } = globalThis;

/**
 * What counts: all that is written, what `print` writes, or the values that `print` gets. The last is
 * for a `print` that shows them wrongly, which is then one finding, and does not fail every program.
 * @typedef {"all" | "shown" | "values"} Counting
 */

const MOST_WRITINGS = 50;

export class Printing {
  recording = new Recording();
  /** The first texts that no `print` of ours has written, each with its stack. @type {{ text: string, trace: Error }[]} */
  writings = [];
  /** What `print` has thrown, where only its values count. @type {unknown} */
  swallowed;
  #isInPrint = false;
  #counting;

  /** @param {Counting} counting */
  constructor(counting) {
    this.#counting = counting;
  }

  /** Hears of all that the reader's code writes. @param {string} text */
  write(text) {
    if (!this.#isInPrint && this.writings.length < MOST_WRITINGS)
      this.writings.push({ text, trace: new Error() });
    const counts = this.#counting === (this.#isInPrint ? "shown" : "all");
    if (counts) this.recording.write(text);
    else this.recording.skip(text);
  }

  /** Takes hold of the top scope's `print`. @param {any} topScope @param {(value: unknown) => string} show */
  hold(topScope, show) {
    const print = bindingIn(topScope, "print");
    if (typeof print !== "function" || this.#counting === "all") return;
    // A proxy has the name, the length and the properties of the reader's function.
    const held = new Proxy(print, {
      // @ts-expect-error A handler would inherit any `get` that a program has left on `Object.prototype`.
      __proto__: null,
      apply: (_, self, args) => this.#print(() => Reflect.apply(print, self, args), args[0], show),
    });
    if (topScope instanceof Map) topScope.set("print", held);
    else Reflect.set(topScope, "print", held);
  }

  /** @param {() => unknown} call @param {unknown} value @param {(value: unknown) => string} show */
  #print(call, value, show) {
    const isByValues = this.#counting === "values";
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
