// The calls with which the REPL edits lines.
import { findScreen } from "./basics.js";
import { require } from "./builtins.js";
import { beforeSignal } from "./leftovers.js";

/** In milliseconds. A stop takes effect well within this, and no timer fires until `fg`. */
const STOPPING_TIME = 100;

/** What has been typed and not yet asked for. @type {unknown[]} */
const events = [];
let onEvent = () => {};
/** @type {(error: null, offer: [string[], string]) => void} */
let offer;
/** @type {import("node:tty").ReadStream} */
let input;
/** Ctrl-D closes it for good, so the next line gets a new one. @type {any} */
let editor;

/** @param {unknown} event */
function tell(event) {
  events.push(event);
  onEvent();
}

function openInput() {
  /** @type {import("node:tty").ReadStream} */
  const input = new (require("node:tty").ReadStream)(0);
  /** Node lowers this flag during a paste. @type {any} */
  const typing = { isCompletionEnabled: true, escapeCodeTimeout: 500 };
  require("node:readline").emitKeypressEvents(input, typing);
  input.on("keypress", (text) => {
    // Only the main thread hears that the window has changed its size, so each key looks for itself.
    /** @type {any} */ (findScreen())?._refreshSize?.();
    // With the flag lowered, Node 20 puts a text at the line's end, wherever the cursor is.
    if (editor) editor.isCompletionEnabled = text !== "\t" || typing.isCompletionEnabled;
  });
  // A terminal that has gone needs no mode.
  input.on("error", () => tell("end"));
  beforeSignal(() => input.setRawMode(false));
  return input;
}

function openEditor() {
  const output = findScreen();
  /** @type {import("node:readline").AsyncCompleter} */
  function completer(line, callback) {
    offer = callback;
    tell({ line });
  }
  const opened = require("node:readline").createInterface({
    input,
    output,
    completer,
    terminal: true,
  });
  opened.on("line", (/** @type {string} */ text) =>
    tell(text.includes("\ufffd") ? "notUtf8" : { text }),
  );
  opened.on("close", () => {
    editor = undefined;
    output?.write("\n");
    tell("end");
  });
  opened.on("SIGINT", () => {
    opened.clearLine();
    tell("interrupt");
  });
  opened.on("SIGTSTP", suspend);
  return opened;
}

/** Ctrl-Z stops the whole job, as the terminal itself would. `npx` is part of that. */
function suspend() {
  input.setRawMode(false);
  process.kill(0, "SIGTSTP");
  setTimeout(() => {
    input.setRawMode(true);
    editor?.prompt(true);
  }, STOPPING_TIME);
}

/** Between lines the terminal is its ordinary self, so that Ctrl-C stops a running entry. */
async function nextEvent() {
  while (events.length === 0) await new Promise((resolve) => (onEvent = () => resolve(null)));
  const event = events.shift();
  const isTab = Object.hasOwn(Object(event), "line");
  if (!isTab && editor) {
    editor.pause();
    input.setRawMode(false);
  }
  return event;
}

/** @type {import("./instance.js").Calls} */
export const lines = {
  readLine(prompt, history) {
    if (events.length === 0) {
      input ??= openInput();
      editor ??= openEditor();
      editor.history = history.toReversed();
      input.setRawMode(true);
      editor.setPrompt(prompt);
      editor.prompt(true);
    }
    return nextEvent();
  },

  offerWords(words, prefix) {
    offer(null, [words, prefix]);
    return nextEvent();
  },
};
