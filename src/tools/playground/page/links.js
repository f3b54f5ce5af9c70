// Links the two sides through the source map, and says what a name means and why a guard is there.
import { element, find, offsetsIn, withCode } from "./dom.js";

/**
 * @typedef {import("./tokens.js").Token} Token
 * @typedef {{ start: number, end: number }} Range
 * @typedef {{ start: [number, number], end: [number, number], kind?: string, reason?: string }} Note
 *
 * @typedef {object} Translation
 * @property {string} source
 * @property {string} code
 * @property {string} sourceMap
 * @property {Note[]} notes
 * @property {string[]} explanations
 * @property {[number, number, number][]} explainedTokens A line, a column, and which explanation.
 */

/** Further out, the code has little to do with the word. */
const MOST_STEPS_OUTWARD = 3;

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The signed numbers in one segment of a source map. @param {string} segment */
function decode(segment) {
  // A digit below "g" ends a number. Digits come lowest first, and the lowest bit is the sign.
  return (segment.match(/[g-z0-9+/]*[A-Za-f]/g) ?? []).map((digits) => {
    const bits = [...digits].reduceRight(
      (sum, digit) => sum * 32 + (BASE64.indexOf(digit) % 32),
      0,
    );
    return bits % 2 ? -(bits - 1) / 2 : bits / 2;
  });
}

/**
 * The offset in the source that each mapped offset in the code came from.
 * @param {string} sourceMap @param {string} source @param {string} code
 */
function mappedOffsets(sourceMap, source, code) {
  const [inSource, inCode] = [source, code].map(offsetsIn);
  /** @type {Map<number, number>} */
  const origins = new Map();
  let [sourceLine, sourceColumn] = [0, 0];
  for (const [line, segments] of JSON.parse(sourceMap).mappings.split(";").entries()) {
    let column = 0;
    for (const fields of segments.split(",").filter(Boolean).map(decode)) {
      column += fields[0];
      if (fields.length < 4) continue;
      sourceLine += fields[2];
      sourceColumn += fields[3];
      origins.set(inCode(line, column), inSource(sourceLine, sourceColumn));
    }
  }
  return origins;
}

export class Links {
  /** Where each token of the JavaScript came from. @type {Map<Token, number>} */
  #origins = new Map();
  /** The sentences of `--explain`, for the tokens of the JavaScript. @type {Map<Token, string>} */
  #explanations = new Map();
  #egg;
  #js;
  #notes;

  /**
   * @param {Token[]} egg @param {Token[]} js
   * @param {Translation} translation
   */
  constructor(egg, js, { source, code, sourceMap, notes, explanations, explainedTokens }) {
    this.#egg = egg;
    this.#js = js;
    const offset = offsetsIn(source);
    this.#notes = notes.map((note) => ({
      ...note,
      start: offset(...note.start),
      end: offset(...note.end),
    }));

    const offsetInCode = offsetsIn(code);
    const explained = new Map(
      explainedTokens.map(([line, column, index]) => [
        offsetInCode(line, column),
        explanations[index],
      ]),
    );

    // A mapping holds until the next one, or the end of its line. A `)` goes with its `(`. The mappings
    // of other closing marks are only there for debuggers.
    const mapped = mappedOffsets(sourceMap, source, code);
    const opened = [];
    let origin;
    let explanation;
    for (const token of js) {
      if (token.text.includes("\n")) origin = explanation = undefined;
      else if (mapped.has(token.start) && !/^[;,})]$/.test(token.text))
        [origin, explanation] = [mapped.get(token.start), explained.get(token.start)];
      if (token.text === "(") opened.push({ origin, explanation });
      if (token.text === ")") ({ origin, explanation } = opened.pop() ?? {});
      if (origin !== undefined) this.#origins.set(token, origin);
      if (explanation) this.#explanations.set(token, explanation);
    }
  }

  /** Highlights what a token of either side is part of, or nothing. @param {Token | undefined} token */
  point(token) {
    const origin = token && this.#origins.get(token);
    const pointed = origin === undefined ? token : this.#egg.find(({ start }) => start === origin);
    const index = pointed && !/blank|comment/.test(pointed.kind) ? this.#egg.indexOf(pointed) : -1;
    const range = (index >= 0 && this.#rangeOf(index)) || { start: 0, end: 0 };

    const egg = this.#egg.filter(({ start }) => range.start <= start && start < range.end);
    const js = index < 0 ? [] : this.#counterpart(range, this.#egg[index]);
    const linked = new Set(
      [...egg, ...js].filter(({ kind, text }) => kind !== "blank" || !text.includes("\n")),
    );
    for (const part of [...this.#egg, ...this.#js])
      part.node.classList.toggle("linked", linked.has(part));
    reveal((origin === undefined ? js : egg).map((part) => part.node));

    const explanation = token && this.#explanations.get(token);
    if (explanation)
      find("#note").replaceChildren(element("strong", "", "why"), ...withCode(explanation));
    else this.#explainName(this.#egg[index]);
  }

  /**
   * The JavaScript for a range of the Egg. Some words have none of their own, as in `n--` for
   * `set(n, -(n, 1))`. They get their namesake in the code for what is around them, or else all of that.
   * @param {Range} range @param {Token} token
   */
  #counterpart(range, token) {
    const own = this.#codeFor(range);
    if (own.length > 0) return own;
    for (const around of this.#notesAround(range).slice(0, MOST_STEPS_OUTWARD)) {
      const code = this.#codeFor(around);
      const namesakes = code.filter(({ text }) => text === token.text);
      if (code.length > 0) return namesakes.length > 0 ? namesakes : code;
    }
    return [];
  }

  /** @param {Range} range */
  #codeFor({ start, end }) {
    return this.#js.filter((_, at) =>
      this.#isLinked(at, (offset) => start <= offset && offset < end),
    );
  }

  /** The expressions that hold a range and more, from the inside out. @param {Range} range */
  #notesAround(range) {
    const length = (/** @type {Range} */ { start, end }) => end - start;
    return this.#notes
      .filter(
        (note) =>
          note.start <= range.start && range.end <= note.end && length(note) > length(range),
      )
      .sort((a, b) => length(a) - length(b));
  }

  /** Blanks and closing marks have no origin of their own, so they only join up what has. */
  #isLinked(/** @type {number} */ index, /** @type {(offset: number) => boolean} */ isInside) {
    const comesFromInside = (/** @type {number} */ at) =>
      isInside(this.#origins.get(this.#js[at]) ?? -1);
    const isFiller = (/** @type {number} */ at) => /^(\s+|[;,{?:=])$/.test(this.#js[at]?.text);
    let next = index;
    while (isFiller(next)) next++;
    return comesFromInside(index) && comesFromInside(next);
  }

  /** An operator or a mark stands for its whole application. @param {number} index @returns {Range | undefined} */
  #rangeOf(index) {
    const token = this.#egg[index];
    const next = this.#egg
      .slice(index + 1)
      .find(({ kind }) => kind !== "blank" && kind !== "comment");
    if (token.kind !== "punctuation" && next?.text !== "(") return token;
    return this.#notesAround(token)[0];
  }

  /** @param {Token | undefined} token */
  #explainName(token) {
    const note = this.#notes.find(({ start, kind }) => kind && start === token?.start);
    if (!token || !note) return showHint();
    find("#note").replaceChildren(
      element("code", "", token.text),
      element("strong", "", note.kind ?? ""),
      ...withCode(`${note.reason}.`),
    );
  }
}

export function showHint() {
  find("#note").textContent =
    "Point at code on either side to see its counterpart, at a name to see what it means, and at a check to see why it is there.";
}

/** Scrolls the pane, and not the page, if none of the nodes can be seen in it. @param {HTMLElement[]} nodes */
function reveal(nodes) {
  const pane = nodes[0]?.closest(".scroller");
  if (!pane) return;
  const { top, bottom, height } = pane.getBoundingClientRect();
  const [first, last] = [nodes[0], nodes[nodes.length - 1]].map((node) =>
    node.getBoundingClientRect(),
  );
  if (last.bottom < top || first.top > bottom - first.height)
    pane.scrollBy(0, first.top - top - height / 3);
}
