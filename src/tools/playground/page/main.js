// The playground: ties the parts of the page together.
import { start } from "./compiler.js";
import { element, fill, find } from "./dom.js";
import { listenForDrops } from "./drops.js";
import { Editor } from "./editor.js";
import { Grading } from "./grading.js";
import { labelsFor } from "./labels.js";
import { showHint } from "./links.js";
import { showNews, showVisit } from "./notice.js";
import { showProblems } from "./problems.js";
import { Programs } from "./programs.js";
import { clearRuns, outdateRuns, run, setUpOutputs } from "./runs.js";
import { linkTo, linkedProgram, showInAddress, worksOnlyHere } from "./sharing.js";
import { setUpTabs } from "./tabs.js";
import { setUpTheme } from "./theme.js";
import { EGG } from "./tokens.js";
import { Translation, request } from "./translation.js";

/**
 * @typedef {import("./sharing.js").Shared} Program
 * @typedef {import("./notice.js").Source} Source
 */

const TYPING_PAUSE = 120;

const optimizeSwitch = /** @type {HTMLInputElement} */ (find("#optimize"));
const extrasSwitch = /** @type {HTMLInputElement} */ (find("#extras"));
const examplesMenu = /** @type {HTMLSelectElement} */ (find("#examples"));
const keptMenu = /** @type {HTMLSelectElement} */ (find("#kept"));

/** @type {Editor} */
const editor = new Editor(find("#editor"), EGG, onEdit, () => translation.pointAtCaret());
const translation = new Translation(editor);

/** @type {import("./compiler.js").Site} */
let site;
/** @type {Programs} */
let programs;
/** Where the program is from, if it is a visited one. @type {Source} */
let source = "link";
let timer = 0;
/** Whether the user has ticked Extras. The box also shows as ticked while the text imports them. */
let wantsExtras = false;

const currentProgram = () => ({ text: editor.text, extras: wantsExtras });
const switches = () => ({ optimize: optimizeSwitch.checked, extras: wantsExtras });

function onEdit() {
  programs.save(currentProgram());
  examplesMenu.selectedIndex = 0;
  showNews("");
  showState();
  translateSoon();
}

function translateSoon() {
  translation.outdate();
  outdateRuns();
  clearTimeout(timer);
  timer = window.setTimeout(() => {
    showInAddress(programs.visit && currentProgram());
    translate();
  }, TYPING_PAUSE);
}

async function translate() {
  const hasFailed = await translation.update(switches());
  if (hasFailed) clearRuns();
  showExtras();
}

function showExtras() {
  extrasSwitch.checked = wantsExtras || translation.importsExtras;
  extrasSwitch.disabled = translation.importsExtras;
}

function showState() {
  const { visit, shelf } = programs;
  showVisit(
    visit ? { source, hasOwnWork: programs.hasOwnWork(), isDraft: Boolean(visit.key) } : {},
  );

  const kept = shelf.all();
  const items = labelsFor(kept).map((label, index) =>
    Object.assign(element("option", "", label), { value: kept[index].key }),
  );
  fill(keptMenu, [keptMenu.options[0], ...items]);
  keptMenu.value = visit?.key ?? "";
  keptMenu.hidden = items.length === 0;
}

/** Shows a program, or without one the own. It does not run by itself. @param {Program} [program] @param {Source} [from] */
function open(program, from = "link") {
  const { text, extras } = programs.open(program);
  source = from;
  wantsExtras = extras;
  showExtras();
  editor.open(text);
  if (from !== "example") examplesMenu.selectedIndex = 0;
  showInAddress(programs.visit && currentProgram());
  showNews("");
  showState();
  clearRuns();
  translateSoon();
}

/** Another tab has written to the storage. */
function followStorage() {
  const stored = programs.stored();
  if (!stored && programs.visit?.key) {
    open();
    showNews("That program has been deleted or moved in another tab, so this is your own.");
  } else if (stored && (stored.text !== editor.text || stored.extras !== wantsExtras)) {
    programs.follow(stored);
    wantsExtras = stored.extras;
    if (stored.text !== editor.text) editor.openInPlace(stored.text);
    translateSoon();
  }
  showState();
}

function startAfresh() {
  const hadWork = programs.hasOwnWork();
  if (!programs.replaceOwn({ text: "", extras: false })) return;
  open();
  editor.moveTo(0);
  if (hadWork) showNews("Your last program is under “Your programs”.");
}

function openAddress() {
  try {
    const program = linkedProgram();
    const isAmong = (/** @type {{ text: string }[]} */ all) =>
      all.some(({ text }) => text === program?.text);
    const from = isAmong(site.examples) ? "example" : "link";
    open(program, isAmong(programs.shelf.all()) ? "shelf" : from);
  } catch {
    open();
    showNews("That link is damaged, so this is your own program.");
  }
}

/** Back in the browser leads to the program before. @param {string} text @param {Source} from */
function openAndShow(text, from) {
  const program = { text, extras: from === "file" && wantsExtras };
  history.pushState(null, "", linkTo(program));
  open(program, from);
  // On a phone, the editor is off the screen.
  find(programs.visit ? "#notice" : "#editor").scrollIntoView({ block: "nearest" });
}

function leave() {
  const hasDraft = Boolean(programs.visit?.key);
  open();
  if (hasDraft) showNews("The other program is under “Your programs”.");
}

async function format() {
  const before = editor.text;
  const { text, diagnostics } = await request("format", before);
  if (editor.text !== before) return;
  if (diagnostics) {
    showProblems(diagnostics, editor);
    find("#problems button")?.focus();
  } else if (text !== before) editor.reformat(text);
}

async function share() {
  clearTimeout(timer);
  translate();
  showInAddress(currentProgram());
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const where = isCopied ? "copied" : "in the address bar";
  const limit = worksOnlyHere() ? " It works only on this computer." : "";
  showNews(`The link to this program is ${where}.${limit}`);
}

/** Does something if the present text compiles, and else leads to its error. @param {() => void} action */
async function ifItCompiles(action) {
  if (!translation.isCurrent) await translate();
  if (translation.isCurrent) action();
  // Someone who is typing wants to go on, and sees the error below.
  else if (!find("#editor").contains(document.activeElement)) find("#problems button")?.focus();
}

function download() {
  const href = URL.createObjectURL(new Blob([translation.code], { type: "text/javascript" }));
  Object.assign(element("a", ""), { href, download: `${site.file?.name ?? "program"}.js` }).click();
  URL.revokeObjectURL(href);
}

/** The focus stays on a menu, since an arrow key or a letter chooses from it too. */
function setUpMenus() {
  const examples = site.file ? [site.file, ...site.examples] : site.examples;
  examplesMenu.append(...examples.map(({ name }) => element("option", "", name)));
  examplesMenu.addEventListener("change", () => {
    const example = examples[examplesMenu.selectedIndex - 1];
    open(example && { text: example.text, extras: false }, "example");
  });
  keptMenu.addEventListener("change", () => {
    const kept = programs.shelf.all().find(({ key }) => key === keptMenu.value);
    open(kept && { text: kept.text, extras: Boolean(kept.extras) }, "shelf");
  });
  addEventListener("storage", followStorage);
}

function setUpButtons() {
  const runBoth = () =>
    ifItCompiles(() => run(editor, { ...switches(), extras: extrasSwitch.checked }));
  const actions = {
    "#run": runBoth,
    "#new": startAfresh,
    "#format": format,
    "#share": share,
    "#download": () => ifItCompiles(download),
    "#leave": leave,
    "#adopt"() {
      programs.adopt(currentProgram());
      showInAddress(programs.visit && currentProgram());
      showState();
    },
    "#delete"() {
      if (!programs.visit?.key || !confirm("Delete this program for good?")) return;
      programs.shelf.remove(programs.visit.key);
      open();
    },
  };
  for (const [button, action] of Object.entries(actions))
    find(button).addEventListener("click", action);
  addEventListener(
    "keydown",
    (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && runBoth(),
  );
  optimizeSwitch.addEventListener("change", translateSoon);
  extrasSwitch.addEventListener("change", () => {
    wantsExtras = extrasSwitch.checked;
    onEdit();
  });
}

function setUpGrading() {
  const grading = new Grading((program) => openAndShow(program, "card"));
  listenForDrops((files, isOnEditor) => {
    const isEgg = (/** @type {string} */ name) =>
      /\.egg$/i.test(name) || (isOnEditor && /\.txt$/i.test(name));
    const unread = files.find(({ problem }) => problem);
    if (unread) return showNews(`Cannot read ${unread.name}. ${unread.problem}`);
    const program = files.find(({ name, text }) => text !== null && isEgg(name));
    if (program) openAndShow(program.text ?? "", "file");
    const others = files.filter((file) => file !== program);
    if (others.every(({ name }) => isEgg(name)) && program) return;
    find("#grade-tab").click();
    grading.add(others);
  });
}

start().then(
  (started) => {
    site = started;
    programs = new Programs(site);
    setUpTheme();
    setUpTabs(() => translation.drawTree());
    setUpMenus();
    setUpButtons();
    setUpOutputs();
    setUpGrading();
    showHint();
    // Until now, a click or a key would have been lost.
    for (const part of document.querySelectorAll("[inert]")) part.removeAttribute("inert");
    addEventListener("hashchange", openAddress);
    openAddress();
  },
  ({ message }) => showNews(message),
);
