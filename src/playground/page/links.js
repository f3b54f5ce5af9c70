// Links the two sides through the source map, and says what a name resolved to.
import { element, find, offsetsIn, withCode } from "./dom.js";

/**
 * @typedef {import("./tokens.js").Token} Token
 * @typedef {{ start: number, end: number }} Range
 * @typedef {{ start: [number, number], end: [number, number], kind?: string, reason?: string }} Note
 */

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
  #egg;
  #js;
  #notes;

  /**
   * @param {Token[]} egg @param {Token[]} js
   * @param {{ source: string, code: string, sourceMap: string, notes: Note[] }} translation
   */
  constructor(egg, js, { source, code, sourceMap, notes }) {
    this.#egg = egg;
    this.#js = js;
    const offset = offsetsIn(source);
    this.#notes = notes.map((note) => ({
      ...note,
      start: offset(...note.start),
      end: offset(...note.end),
    }));

    // A mapping holds until the next one, or the end of its line. A `)` goes with its `(`.
    const mapped = mappedOffsets(sourceMap, source, code);
    const opened = [];
    let origin;
    for (const token of js) {
      origin = token.text.includes("\n") ? undefined : (mapped.get(token.start) ?? origin);
      if (token.text === "(") opened.push(origin);
      if (token.text === ")") origin = opened.pop();
      if (origin !== undefined) this.#origins.set(token, origin);
    }
  }

  /** Highlights what a token of either side is part of, or nothing. @param {Token | undefined} token */
  point(token) {
    const origin = token && this.#origins.get(token);
    const pointed = origin === undefined ? token : this.#egg.find(({ start }) => start === origin);
    const index = pointed && !/blank|comment/.test(pointed.kind) ? this.#egg.indexOf(pointed) : -1;
    const { start, end } = (index >= 0 && this.#rangeOf(index)) || { start: 0, end: 0 };
    const isInside = (/** @type {number} */ offset) => start <= offset && offset < end;

    const mark = (/** @type {Token} */ part, /** @type {boolean} */ isOn) =>
      part.node.classList.toggle(
        "linked",
        isOn && !(part.kind === "blank" && part.text.includes("\n")),
      );
    const egg = this.#egg.filter((part) => mark(part, isInside(part.start)));
    const js = this.#js.filter((part, at) => mark(part, this.#isLinked(at, isInside)));
    reveal((origin === undefined ? js : egg).map((part) => part.node));
    this.#explain(this.#egg[index]);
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
    const around = this.#notes.filter(
      ({ start, end }) =>
        start <= token.start && token.end <= end && end - start > token.text.length,
    );
    return around.sort((a, b) => a.end - a.start - (b.end - b.start))[0];
  }

  /** @param {Token | undefined} token */
  #explain(token) {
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
    "Point at code on either side to see its counterpart, and at a name to see what it means.";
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
