// The Stop button, which ends all that is running: a program, or the grading.
import { find } from "./dom.js";

/** @type {Set<Task>} */
const running = new Set();

function drawButton() {
  if (running.size === 0 && document.activeElement === find("#stop")) find("#run").focus();
  find("#stop").toggleAttribute("disabled", running.size === 0);
}

export class Task {
  isStopped = false;
  /** @type {(() => void)[]} */
  #stoppers = [];

  constructor() {
    running.add(this);
    drawButton();
  }

  /** @param {() => void} stopper */
  onStop(stopper) {
    this.#stoppers.push(stopper);
  }

  stop() {
    if (!running.has(this)) return;
    this.isStopped = true;
    for (const stopper of this.#stoppers) stopper();
    this.finish();
  }

  finish() {
    running.delete(this);
    drawButton();
  }
}

find("#stop").addEventListener("click", () => running.forEach((task) => task.stop()));
