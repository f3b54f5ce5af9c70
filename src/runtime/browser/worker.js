// Runs one program, compiled or interpreted, away from the page.
import { formatLine } from "./inspect.js";
import { parse, run } from "./egg.js";
import { isFixed } from "./messages.js";

/** The page gets no more than this, however much is printed. */
const MOST_LINES = 2000;
const MOST_CHARACTERS = 200000;

let lines = 0;
let characters = 0;
/** A hash of all the output, so that the part that is not shown is compared too. */
let hash = 0;

// How a function looks is left open, so here all functions look alike.
Function.prototype.toString = () => "[Function]";

console.log = (value) => {
  const text = formatLine(value, false) + "\n";
  for (let index = 0; index < text.length; index++)
    hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  const isFull = () => lines > MOST_LINES || characters > MOST_CHARACTERS;
  const [wasFull, room] = [isFull(), MOST_CHARACTERS - characters];
  lines++;
  characters += text.length;
  if (!wasFull)
    postMessage({ text: isFull() ? `${text.slice(0, room)}… more output is not shown\n` : text });
};

/** What both runs must have in common about an error, or nothing for a stack overflow. @param {any} error */
function essence(error) {
  if (/call stack|recursion/.test(error?.message)) return undefined;
  return error instanceof Error && !isFixed(error.message) ? error.name : String(error);
}

onmessage = (
  /** @type {MessageEvent<{ code?: string, source: string }>} */ { data: { code, source } },
) => {
  const start = performance.now();
  let error;
  /** @type {string | undefined} */
  let end = "normally";
  try {
    if (code) globalThis.eval(code);
    else run(parse(source));
  } catch (thrown) {
    error = String(thrown);
    end = essence(thrown);
  }
  const summary = end && `${characters} ${hash} ${end}`;
  postMessage({ text: "", ending: { milliseconds: performance.now() - start, error, summary } });
};
