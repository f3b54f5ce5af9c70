// The right-hand pane: compiles the editor's text, and shows its JavaScript and its syntax tree.
import { ask } from "./compiler.js";
import { find } from "./dom.js";
import { Links } from "./links.js";
import { showProblems } from "./problems.js";
import { JAVASCRIPT, highlight } from "./tokens.js";
import { showTree } from "./tree.js";

/** @typedef {import("./tokens.js").Token} Token */

/** Gives a message in place of an answer that cannot be had. @type {typeof ask} */
export function request(action, source, switches) {
  return ask(action, source, switches).catch(({ message }) => ({
    diagnostics: [{ severity: "error", message, labels: [] }],
  }));
}

export class Translation {
  code = "";
  /** Whether the text has the line `#import "eggc/extras"`. */
  importsExtras = false;
  #tree = "";
  /** @type {Token[]} */
  #tokens = [];
  /** There are none while what is shown is out of date. @type {Links | undefined} */
  #links;
  /** Counts the changes, to tell whether an answer is still wanted. */
  #version = 0;
  #editor;

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    for (const pane of [find("#editor"), find("#js")]) {
      const point = (/** @type {PointerEvent} */ { clientX, clientY }) => {
        // This sees through the text area to the highlighted copy below.
        const span = document
          .elementsFromPoint(clientX, clientY)
          .find((under) => under.matches("span"));
        this.#links?.point(
          [...editor.tokens, ...this.#tokens].find((token) => token.node === span),
        );
      };
      pane.addEventListener("pointermove", point);
      // A finger does not move before it taps.
      pane.addEventListener("pointerdown", point);
      pane.addEventListener("pointerleave", ({ pointerType }) => {
        if (pointerType === "mouse") this.#links?.point(undefined);
      });
    }
  }

  /** Whether `code` is that of the editor's present text. */
  get isCurrent() {
    return this.#links !== undefined;
  }

  outdate() {
    this.#links?.point(undefined);
    this.#links = undefined;
    this.#version++;
  }

  /** Returns true if the text has turned out not to compile. @param {import("./compiler.js").Switches} switches */
  async update(switches) {
    const [version, source] = [this.#version, this.#editor.text];
    const answer = await request("compile", source, switches);
    if (version !== this.#version) return false;

    this.importsExtras = Boolean(answer.importsExtras);
    showProblems(answer.diagnostics, this.#editor);
    find("#result").classList.toggle("stale", !answer.code);
    find("#download").toggleAttribute("disabled", !answer.code);
    if (!answer.code) return true;
    this.code = answer.code;
    this.#tree = answer.tree;
    this.#tokens = highlight(find("#js"), answer.code, JAVASCRIPT);
    this.#links = new Links(this.#editor.tokens, this.#tokens, { ...answer, source });
    this.drawTree();
    return false;
  }

  pointAtCaret() {
    const touched = this.#editor.tokensAtCaret();
    this.#links?.point(touched.find(({ kind }) => !/blank|punctuation/.test(kind)) ?? touched[0]);
  }

  drawTree() {
    if (!find("#tree").hidden && this.#tree) showTree(JSON.parse(this.#tree));
  }
}
