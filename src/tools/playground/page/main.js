// The playground: compiles as one types, and ties the parts of the page together.
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { Links, showHint } from "./links.js";
import { showProblems } from "./problems.js";
import { run, stop } from "./runs.js";
import { JAVASCRIPT, highlight } from "./tokens.js";
import { showTree } from "./tree.js";

/** @typedef {{ name: string, text: string }} Program */

const TYPING_PAUSE = 120;

/** @type {{ file: Program | null, examples: Program[] }} */
const { file, examples } = await (await fetch("/start")).json();
const storageKey = file ? `eggc:file:${file.name}` : "eggc:program";

/** The last translation. Only while the text is unchanged since then does it have `links`. */
let shown = {
  code: "",
  tree: "",
  tokens: /** @type {import("./tokens.js").Token[]} */ ([]),
  links: /** @type {Links | undefined} */ (undefined),
};
let timer = 0;

const editor = new Editor(onChange, () => {
  const touched = editor.tokensAtCaret();
  shown.links?.point(touched.find(({ kind }) => !/blank|punctuation/.test(kind)) ?? touched[0]);
});

function onChange() {
  shown.links?.point(undefined);
  shown.links = undefined;
  remember(storageKey, { text: editor.text, fileText: file?.text });
  clearTimeout(timer);
  timer = window.setTimeout(compile, TYPING_PAUSE);
}

async function compile() {
  const { text: source, tokens: egg } = editor;
  const answer = await request(source);
  if (egg !== editor.tokens) return;

  showProblems(answer.diagnostics, editor);
  find("#result").classList.toggle("stale", !answer.code);
  find("#download").toggleAttribute("disabled", !answer.code);
  if (!answer.code) return;
  const tokens = highlight(find("#js"), answer.code, JAVASCRIPT);
  shown = {
    code: answer.code,
    tree: answer.tree,
    tokens,
    links: new Links(egg, tokens, { ...answer, source }),
  };
  drawTree();
}

/** @param {string} source */
async function request(source) {
  const failure = (/** @type {string} */ message) => ({
    diagnostics: [{ severity: "error", message, labels: [] }],
  });
  try {
    const response = await fetch("/compile", { method: "POST", body: source });
    return response.ok ? await response.json() : failure(await response.text());
  } catch {
    return failure("eggc does not answer. Is `eggc playground` still running?");
  }
}

/** Calls `action` with the JavaScript for the present text, if that compiles. @param {(code: string) => void} action */
async function withCode(action) {
  if (!shown.links) await compile();
  if (shown.links) action(shown.code);
  else find("#problems button")?.focus();
}

function drawTree() {
  if (!find("#tree").hidden && shown.tree) showTree(JSON.parse(shown.tree));
}

/** Storage may be full or forbidden, and the page works without it. @param {string} key @param {unknown} value */
function remember(key, value) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch (error) {
    console.warn(error);
  }
}

/** @param {string} key */
function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

function setUpPointing() {
  for (const pane of [find("#editor"), find("#js")]) {
    pane.addEventListener("pointermove", ({ clientX, clientY }) => {
      // This sees through the text area to the highlighted copy below.
      const span = document
        .elementsFromPoint(clientX, clientY)
        .find((under) => under.matches("span"));
      shown.links?.point([...editor.tokens, ...shown.tokens].find((token) => token.node === span));
    });
    pane.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType === "mouse") shown.links?.point(undefined);
    });
  }
}

function setUpTabs() {
  const tabs = [find("#js-tab"), find("#tree-tab")];
  const select = (/** @type {HTMLElement} */ chosen) => {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", String(tab === chosen));
      tab.tabIndex = tab === chosen ? 0 : -1;
      find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== chosen;
    }
    chosen.focus();
    drawTree();
  };
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener(
      "keydown",
      ({ key }) => /^Arrow(Left|Right)$/.test(key) && select(tabs[1 - index]),
    );
  });
}

function setUpToolbar() {
  const menu = /** @type {HTMLSelectElement} */ (find("#examples"));
  const programs = file ? [file, ...examples] : examples;
  menu.append(...programs.map(({ name }) => element("option", "", name)));
  menu.addEventListener("change", () => {
    editor.replace(programs[menu.selectedIndex - 1].text);
    menu.selectedIndex = 0;
  });

  const runBoth = () => withCode((code) => run(editor.text, code));
  find("#run").addEventListener("click", runBoth);
  addEventListener(
    "keydown",
    (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && runBoth(),
  );
  find("#stop").addEventListener("click", stop);

  find("#download").addEventListener("click", () =>
    withCode((code) => {
      const href = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
      Object.assign(element("a", ""), { href, download: `${file?.name ?? "program"}.js` }).click();
      URL.revokeObjectURL(href);
    }),
  );

  const { dataset } = document.documentElement;
  dataset.theme = recall("eggc:theme") ?? "";
  find("#theme").addEventListener("click", () => {
    const isDark = dataset.theme
      ? dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    remember("eggc:theme", dataset.theme);
  });
}

setUpPointing();
setUpTabs();
setUpToolbar();
showHint();
// Edits are kept across reloads, unless the file itself has changed since.
const saved = recall(storageKey);
editor.open(saved && saved.fileText === file?.text ? saved.text : (file ?? examples[0]).text);
