// The tab "Grade my Egg": the reader's files, and their report card.
import { element, fill, find } from "./dom.js";
import { readAll } from "./drops.js";
import { cardFor, prepare } from "./card.js";
import { ReaderFiles } from "./reader-files.js";
import { Task } from "./stopping.js";

/** About how many programs a whole card takes. */
const USUAL_PROGRAMS = 250;

/** A row's status, or a place such as `egg.js:17`, whose name may have spaces. */
const NOTABLE = /(?<= {2})(FAILED|ok)$|(?<=\bat |^)([^\s:][^:\n]*):(\d+)(?::(\d+))?/gm;

/** Notepad may add `.txt` to a name, and a command may have no ending. */
const SCRIPT_NAME = /\.([cm]?js|txt)$|^[^.]*$/i;

export class Grading {
  #pane = find("#card");
  #files = new ReaderFiles(() => this.#outdate());
  /** @type {Task | undefined} */
  #task;
  #onPick;

  /** @param {(program: string) => void} onPick Hears of a click on a finding. */
  constructor(onPick) {
    this.#onPick = onPick;
    const chooser = /** @type {HTMLInputElement} */ (find("#chooser"));
    find("#grade").addEventListener("click", () => this.#grade());
    find("#choose").addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", async () => {
      await this.add(await readAll(chooser.files ?? []));
      chooser.value = "";
    });
  }

  /** Takes those that are JavaScript, and says what the others are. @param {import("./drops.js").Dropped[]} dropped */
  async add(dropped) {
    const refusals = [];
    for (const { name, text } of dropped) {
      if (text !== null && !text.includes("\0") && SCRIPT_NAME.test(name))
        this.#files.add({ name, text });
      else
        refusals.push(
          await prepare([{ name, text }]).then(
            () => `${name} is not JavaScript.`,
            ({ message }) => message,
          ),
        );
    }
    if (refusals.length > 0) this.#show(refusals.map((text) => ({ text })));
  }

  async #grade() {
    this.#task?.stop();
    const files = this.#files.withText();
    if (files.length === 0)
      return this.#show([
        { text: "There is nothing to grade yet. Paste your JavaScript above, or add its files." },
      ]);

    const task = (this.#task = new Task());
    task.onStop(() => this.#show([{ text: "Stopped." }]));
    const bar = Object.assign(document.createElement("progress"), {
      max: USUAL_PROGRAMS,
      value: 0,
    });
    const delay = element("pre", "");
    this.#fill([element("label", "", "Grading… ", bar), delay]);
    const parts = await cardFor(files, task, {
      onProgress: (count) => (bar.value = count),
      onDelay(program) {
        const step = program === undefined ? "Loading your files" : "This program";
        delay.textContent = `${step} is taking long. Is there an endless loop?\n${program ?? ""}`;
        delay.scrollIntoView({ block: "nearest" });
      },
    }).catch(({ message }) => [{ text: `This cannot be graded.\n${message}` }]);
    if (task.isStopped) return;
    task.finish();
    this.#show(parts);
  }

  #outdate() {
    this.#task?.stop();
    const hasCard = this.#pane.querySelector("pre") !== null;
    this.#pane.classList.toggle("outdated", hasCard);
    find("#card-outdated").hidden = !hasCard;
  }

  /** @param {Node[]} nodes */
  #fill(nodes) {
    this.#pane.classList.remove("outdated");
    find("#card-outdated").hidden = true;
    fill(this.#pane, nodes);
    this.#pane.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  /** @param {import("./card.js").Part[]} parts */
  #show(parts) {
    this.#fill(
      parts.map(({ text, program }) => {
        const shown = element("pre", "", ...this.#marked(text));
        if (typeof program !== "string") return shown;
        const button = element("button", "link", "Open this program in the editor");
        const finding = element("div", "finding", shown, button);
        finding.addEventListener("click", ({ target }) => {
          // Someone who selects some text only wants to copy it.
          if (target === button || !getSelection()?.toString()) this.#onPick(program);
        });
        return finding;
      }),
    );
    // If the rows and the first finding do not both fit, the finding matters more.
    this.#pane.querySelector(".finding")?.scrollIntoView({ block: "nearest" });
  }

  /** A text with colours for its statuses, and a button for each place in the files. @param {string} text */
  #marked(text) {
    // `my-egg.js` also ends in `egg.js`.
    const longestFirst = this.#files.withText().sort((a, b) => b.name.length - a.name.length);
    const nodes = [];
    let done = 0;
    for (const { 0: whole, 1: status, 2: name, 3: line, 4: column = 1, index } of text.matchAll(
      NOTABLE,
    )) {
      // Words of a sentence may stand before the name.
      const file = name && longestFirst.find((file) => name.endsWith(file.name));
      if (!status && !file) continue;
      const start = file ? index + name.length - file.name.length : index;
      const node = element(
        file ? "button" : "strong",
        file ? "link" : status.toLowerCase(),
        text.slice(start, index + whole.length),
      );
      node.addEventListener("click", (event) => {
        event.stopPropagation();
        if (file) this.#files.goTo(file.name, { line: Number(line), utf16Column: Number(column) });
      });
      nodes.push(text.slice(done, start), node);
      done = index + whole.length;
    }
    return [...nodes, text.slice(done)];
  }
}
