// The playground: compiles as one types, and ties the parts of the page together.
import { ask, start } from "./compiler.js";
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { grade } from "./grading.js";
import { Links, showHint } from "./links.js";
import { showProblems } from "./problems.js";
import { setUpReaderFiles } from "./reader-files.js";
import { clearRuns, run, stop } from "./runs.js";
import { linkTo, linkedProgram, showInAddress } from "./sharing.js";
import { recall, remember } from "./storage.js";
import { setUpTabs } from "./tabs.js";
import { JAVASCRIPT, highlight } from "./tokens.js";
import { showTree } from "./tree.js";

const TYPING_PAUSE = 120;
const VISITING =
  "This program came from a link. Read it before you run it. Your own is still saved.";
const FROM_CARD = "This program is from your report card. Your own is still saved.";

/** The file that the server was given. @type {import("./compiler.js").Program | null} */
let file = null;
/** @type {import("./compiler.js").Program[]} */
let examples = [];
const storageKey = () => (file ? `eggc:file:${file.name}` : "eggc:program");

/** The last translation. Only while the text is unchanged since then does it have `links`. */
let shown = {
  code: "",
  tree: "",
  tokens: /** @type {import("./tokens.js").Token[]} */ ([]),
  links: /** @type {Links | undefined} */ (undefined),
};
const optimizeSwitch = /** @type {HTMLInputElement} */ (find("#optimize"));
const extrasSwitch = /** @type {HTMLInputElement} */ (find("#extras"));
const currentProgram = () => ({ text: editor.text, extras: extrasSwitch.checked });
let timer = 0;
/** Whether the program came from a link. Edits then go into the address, and not over the saved one. */
let isVisiting = false;

const editor = new Editor(onChange, () => {
  const touched = editor.tokensAtCaret();
  shown.links?.point(touched.find(({ kind }) => !/blank|punctuation/.test(kind)) ?? touched[0]);
});

function onChange() {
  shown.links?.point(undefined);
  shown.links = undefined;
  if (!isVisiting) remember(storageKey(), { ...currentProgram(), fileText: file?.text });
  clearTimeout(timer);
  timer = window.setTimeout(() => {
    compile();
    showInAddress(isVisiting ? currentProgram() : undefined);
    if (!isVisiting && find("#notice").dataset.text !== editor.text) notify("");
  }, TYPING_PAUSE);
}

async function compile() {
  const { text: source, tokens: egg } = editor;
  const [optimize, extras] = [optimizeSwitch.checked, extrasSwitch.checked];
  const answer = await request("compile", source, { optimize, extras });
  const hasSwitched = optimize !== optimizeSwitch.checked || extras !== extrasSwitch.checked;
  if (egg !== editor.tokens || hasSwitched) return;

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

/** @type {typeof ask} */
function request(action, source, switches) {
  return ask(action, source, switches).catch(({ message }) => ({
    diagnostics: [{ severity: "error", message, labels: [] }],
  }));
}

/** Shows a line above the panes until the text changes. @param {string} message @param {string} [text] */
function notify(message, text = "") {
  find("#notice").hidden = !message;
  find("#notice").dataset.text = text;
  find("#notice span").textContent = message;
  find("#leave").hidden = !isVisiting;
}

/** Opens the program in the address, or else the saved one. Neither runs by itself. */
function openProgram(visitingNotice = VISITING) {
  // Edits are kept across reloads, unless the file itself has changed since.
  const saved = recall(storageKey());
  const ownText = saved && saved.fileText === file?.text ? saved.text : (file ?? examples[0]).text;
  const own = { text: ownText, extras: Boolean(saved?.extras) };
  let [{ text, extras }, notice] = [own, ""];
  try {
    ({ text, extras } = linkedProgram() ?? own);
  } catch {
    notice = "That link is damaged, so this is your own program.";
  }
  isVisiting = text !== own.text;
  extrasSwitch.checked = extras;
  notify(isVisiting ? visitingNotice : notice, text);
  clearRuns();
  editor.open(text);
}

/** @param {string} program */
function openFinding(program) {
  history.pushState(null, "", linkTo({ text: program, extras: false }));
  openProgram(FROM_CARD);
}

async function format() {
  const before = editor.text;
  const { text, diagnostics } = await request("format", before);
  if (editor.text !== before) return;
  if (diagnostics) {
    showProblems(diagnostics, editor);
    find("#problems button")?.focus();
  } else if (text !== before) editor.replace(text);
}

async function share() {
  clearTimeout(timer);
  compile();
  showInAddress(currentProgram());
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const news = isCopied
    ? "The link to this program is copied."
    : "The link to this program is in the address bar.";
  notify(news, editor.text);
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

function setUpToolbar() {
  const menu = /** @type {HTMLSelectElement} */ (find("#examples"));
  const programs = file ? [file, ...examples] : examples;
  menu.append(...programs.map(({ name }) => element("option", "", name)));
  menu.addEventListener("change", () => {
    editor.replace(programs[menu.selectedIndex - 1].text);
    menu.selectedIndex = 0;
  });

  const runBoth = () =>
    withCode(() => run(editor, { optimize: optimizeSwitch.checked, extras: extrasSwitch.checked }));
  find("#run").addEventListener("click", runBoth);
  addEventListener(
    "keydown",
    (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && runBoth(),
  );
  find("#stop").addEventListener("click", stop);

  optimizeSwitch.addEventListener("change", onChange);
  extrasSwitch.addEventListener("change", onChange);
  find("#format").addEventListener("click", format);
  find("#grade").addEventListener("click", () => grade(openFinding));
  find("#share").addEventListener("click", share);
  find("#leave").addEventListener("click", () => {
    showInAddress(undefined);
    openProgram();
  });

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

start().then(
  (site) => {
    ({ file, examples } = site);
    setUpPointing();
    setUpTabs(drawTree);
    setUpToolbar();
    setUpReaderFiles(() => find("#grade-tab").click());
    showHint();
    addEventListener("hashchange", () => openProgram());
    openProgram();
  },
  ({ message }) => notify(message),
);
