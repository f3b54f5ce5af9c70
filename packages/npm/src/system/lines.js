// The calls with which the REPL edits lines.
import { require } from "./builtins.js";
import { screenOf } from "./basics.js";

/** What has been typed and not yet asked for. @type {unknown[]} */
const events = [];
let onEvent = () => {};
/** @type {(error: null, offer: [string[], string]) => void} */
let offer;
/** @type {{ input: import("node:tty").ReadStream, editor: any } | undefined} */
let terminal;

/** @param {unknown} event */
function tell(event) {
  events.push(event);
  onEvent();
}

function open() {
  const input = new (require("node:tty").ReadStream)(0);
  /** @type {import("node:readline").AsyncCompleter} */
  const completer = (line, callback) => ((offer = callback), tell({ line }));
  const isScreen = require("node:tty").isatty;
  const output = isScreen(1) ? screenOf(1) : isScreen(2) ? screenOf(2) : undefined;
  const editor = require("node:readline").createInterface({
    input,
    output,
    completer,
    terminal: true,
  });
  editor.on("line", (/** @type {string} */ text) =>
    tell(text.includes("\ufffd") ? "notUtf8" : { text }),
  );
  editor.on("close", () => (output?.write("\n"), tell("end")));
  editor.on("SIGINT", () => {
    editor.clearLine();
    tell("interrupt");
  });
  return { input, editor };
}

/** Between lines the terminal is its ordinary self, so that Ctrl-C stops a running entry. */
async function nextEvent() {
  while (events.length === 0) await new Promise((resolve) => (onEvent = () => resolve(null)));
  const event = events.shift();
  if (event !== "end" && !Object.hasOwn(Object(event), "line")) {
    terminal?.editor.pause();
    terminal?.input.setRawMode(false);
  }
  return event;
}

/** @type {import("./instance.js").Calls} */
export const lines = {
  readLine(prompt, history) {
    const { input, editor } = (terminal ??= open());
    if (events.length === 0) {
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
