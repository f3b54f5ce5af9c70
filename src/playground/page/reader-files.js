// The reader's own JavaScript, pasted or dropped. It is kept in the browser, and goes nowhere else.
import { element, fill, find } from "./dom.js";
import { recall, remember } from "./storage.js";
import { decode } from "../../runtime/grading/units.js";

const KEY = "eggc:interpreter";

/** @type {import("../../runtime/grading/units.js").File[]} */
let files = recall(KEY) ?? [];

export const readerFiles = () => files.filter(({ text }) => text.trim());

/** @param {typeof files} all */
function show(all) {
  files = all.length > 0 ? all : [{ name: "egg.js", text: "" }];
  fill(find("#files"), files.map(editorOf));
}

/** @param {import("../../runtime/grading/units.js").File} file */
function editorOf(file) {
  const area = Object.assign(document.createElement("textarea"), {
    value: file.text,
    placeholder: "Paste your interpreter here, or drop its files.",
    ariaLabel: file.name,
    wrap: "off",
    spellcheck: false,
  });
  area.addEventListener("input", () => {
    file.text = area.value;
    remember(KEY, files);
  });
  const remove = element("button", "", "Remove");
  remove.addEventListener("click", () => {
    show(files.filter((other) => other !== file));
    remember(KEY, files);
  });
  return element("li", "", element("code", "", file.name), remove, area);
}

/** A file replaces the one of its name. @param {Iterable<File>} chosen */
async function add(chosen) {
  const read = async (/** @type {File} */ file) => ({
    name: file.name,
    text: decode(new Uint8Array(await file.arrayBuffer())),
  });
  // A folder cannot be read.
  const added = (await Promise.allSettled([...chosen].map(read))).flatMap((result) =>
    result.status === "fulfilled" ? result.value : [],
  );
  show([...new Map([...readerFiles(), ...added].map((file) => [file.name, file])).values()]);
  remember(KEY, files);
}

/** @param {() => void} onDrop */
export function setUpReaderFiles(onDrop) {
  show(files);
  const chooser = /** @type {HTMLInputElement} */ (find("#chooser"));
  find("#choose").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () =>
    add(chooser.files ?? []).then(() => (chooser.value = "")),
  );
  // Anywhere else too, where the browser would leave the page to show the file.
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    add(event.dataTransfer.files);
    onDrop();
  });
}
