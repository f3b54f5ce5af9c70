// The playground's tab "Grade my Egg".
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { allMutants } from "../../scripts/mutation/mutants.js";
import {
  browser,
  drop,
  isInSight,
  onOneSite,
  playground,
  sees,
  serve,
  withOtherTab,
} from "./playground.mjs";
import { EGGC, ROOT, project } from "./support.mjs";

const cardText = async (page) => (await page.locator("#card pre").allTextContents()).join("\n");
const commandsCard = (files) =>
  String(spawnSync(EGGC, ["grade", ...Object.keys(files)], { cwd: project(files).folder }).stdout);
const boxes = (page) =>
  page.locator("#files textarea").evaluateAll((all) => all.map(({ value }) => value));

const readerFile = (name) => readFileSync(join(ROOT, "fixtures/readers", name), "utf8");

async function gradePasted(page, text) {
  await page.click("#grade-tab");
  await page.fill("#files textarea", text);
  await page.click("#grade");
}

playground("pasted and dropped files get the command's card", "print(1)", async (page) => {
  const files = {
    "egg.js": readerFile("chapter.js").replace("return part.name", "return param.name"),
    "set.js": readerFile("set.js"),
  };
  await page.click("#grade-tab");
  await page.fill("#files textarea", files["egg.js"]);
  await drop(page, "#grading", { "set.js": files["set.js"] });
  await sees(page, "#files", "set.js");
  await page.reload();
  await sees(page, "#js", "log(1)");
  await page.click("#grade-tab");
  await page.click("#grade");
  await sees(page, "#card", "programs passed");
  assert.equal(await cardText(page), commandsCard(files));

  await page.click(".finding > button");
  await sees(page, "#notice", "from your report card");
  assert.equal(await page.inputValue("#source"), "do(define(f, fun(a, a)), print(f(5)))");
  await page.click("#leave");
  assert.equal(await page.inputValue("#source"), "print(1)");
});

playground("grading ends on Stop, and says what it cannot load", undefined, async (page) => {
  await gradePasted(page, "function run() { for (;;); }");
  await page.waitForSelector("#card progress");
  await page.click("#stop");
  await sees(page, "#card", "Stopped");
  for (const [text, message] of [
    ["", "nothing to grade yet"],
    ["export function run() {}", "modules"],
    ["const { run } = require('./egg')", "modules"],
    [
      "const assert = require('assert'); function run() { assert(true) }",
      "need Node, for its `assert`",
    ],
    ["function run() { process.stdout.write('a') }", "need Node, for its `process`"],
    ["function run() {}\n}\n\nlet more", "egg.js:2"],
    ["function run() {\n  let a;\n  let a;\n}", "egg.js:3"],
    ["\nconst run = () => /(/;", "egg.js:2"],
    ["let x", "there is no function"],
  ]) {
    await gradePasted(page, text);
    await sees(page, "#card", message);
  }
  for (const [files, message] of [
    [{ "egg.png": "\x89PNG\0\0" }, "egg.png"],
    [{ "index.html": "<script></script>" }, "index.html"],
    [{ "egg.ts": "let x: number" }, "TypeScript"],
  ]) {
    await drop(page, "#grading", files);
    await sees(page, "#card", message);
  }
  assert.deepEqual(await boxes(page), ["let x"]);
});

onOneSite("other output and late examples get the command's card too", undefined, async (page) => {
  const text =
    readerFile("chapter.js").replace("  const form =", "  console.log('apply');\n  const form =") +
    "setTimeout(() => run('print(5)'));";
  await gradePasted(page, text);
  await sees(page, "#card", "programs passed");
  assert.equal(await cardText(page), commandsCard({ "egg.js": text }));
});

onOneSite("a place leads into the file, and an edit marks the card", undefined, async (page) => {
  const text = readerFile("chapter.js").replace("return part.name", "return param.name");
  await page.setViewportSize({ width: 360, height: 640 });
  await gradePasted(page, text);
  await sees(page, "#card .failed", "FAILED");
  await page.click(".finding pre button");
  const caret = await page.evaluate(() => document.activeElement.selectionStart);
  assert.match(text.slice(caret), /^\s*return param\.name/);

  assert.ok(await page.isHidden("#card-outdated"));
  await page.keyboard.type(" ");
  assert.ok(await page.isVisible("#card-outdated"));
  await page.locator(".finding > button").first().click();
  assert.ok(await isInSight(page, "#notice"));
});

onOneSite("no file is lost to a namesake, to Remove or to another tab", undefined, async (page) => {
  await page.click("#grade-tab");
  await page.fill("#files textarea", "let pasted");
  await drop(page, "#grading", { "egg.js": "let dropped" });
  await sees(page, "#removed", "egg.js");
  assert.deepEqual(await boxes(page), ["let dropped"]);

  await withOtherTab(page, async (other) => {
    await drop(other, "#grading", { "other.js": "let other" });
    await sees(other, "#files", "other.js");
  });
  await page.locator("#files button", { hasText: "Remove" }).first().click();
  await page.reload();
  await page.waitForSelector("#source:not([readonly])");
  await page.click("#grade-tab");
  await page.locator("#removed button", { hasText: "Put back" }).first().click();
  await page.locator("#removed button", { hasText: "Put back" }).first().click();
  const shelved = await page.evaluate(() => Object.values(localStorage).join());
  assert.ok(shelved.includes("let pasted") && shelved.includes("let dropped"));
  assert.equal((await boxes(page)).length, 2);
});

onOneSite("mutants get the command's card", undefined, async (page) => {
  // Set this to 1 to compare them all.
  const step = Number(process.env.EGGC_MUTANT_STEP ?? 25);
  const chapter = readerFile("chapter.js");
  const texts = [
    chapter.replace("${tree.name}", "${name}"),
    chapter.replace("log(shown)", 'log("%s", shown)') + readerFile("arrays.js"),
    readerFile("right/compiler.js") + "const run = (text) => Function(compile(text) + ')')();",
    ...allMutants().flatMap(({ text }, index) => (index % step === 0 ? [text] : [])),
  ];
  for (const text of texts) {
    await gradePasted(page, text);
    await page.waitForSelector("#card progress", { state: "detached", timeout: 120_000 });
    assert.equal(await cardText(page), commandsCard({ "egg.js": text }), text);
  }
});

onOneSite("a program that takes long is named at once", undefined, async (page) => {
  await gradePasted(
    page,
    readerFile("chapter.js").replace("const [test,", "for (;;); const [test,"),
  );
  await sees(page, "#card", "This program is taking long");
  await sees(page, "#card", "while(false, print(1))");
});

onOneSite("a drop of several kinds loses none, and keeps what can be undone", "1", async (page) => {
  await page.click("#grade-tab");
  await page.click("#files textarea");
  await page.keyboard.type("let typed");
  await drop(page, "#grading", {
    "a.egg": "print(7)",
    "my-egg.js": "\n\nlet (",
    "logo.svg": "<svg/>",
  });
  await sees(page, "#card", "logo.svg is not JavaScript");
  assert.equal(await page.inputValue("#source"), "print(7)");
  assert.deepEqual(await boxes(page), ["let typed", "\n\nlet ("]);

  await page.click("#grade");
  await page.click("#card pre button");
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "my-egg.js");
  await page.locator("#files textarea").first().focus();
  await page.keyboard.press("Control+z");
  assert.notEqual((await boxes(page))[0], "let typed");
});

onOneSite(
  "the first finding is in sight, and opens beside a selection",
  undefined,
  async (page) => {
    await gradePasted(page, readerFile("chapter.js").replace("  return shown;", ""));
    await sees(page, "#card", "programs passed");
    assert.ok(await isInSight(page, ".finding > button"));
    await page.evaluate(() =>
      getSelection().selectAllChildren(document.querySelector("#card pre")),
    );
    await page.click(".finding > button");
    assert.equal(await page.inputValue("#source"), "print(print(3))");
  },
);

test("a stopped server is named as the cause", async () => {
  const { address, server } = await serve(["--port", "0"]);
  const page = await browser.newPage();
  await page.goto(address);
  await sees(page, "#js", "function triangle");
  server.kill();
  await once(server, "exit");
  await gradePasted(page, readerFile("chapter.js"));
  await sees(page, "#card", "eggc playground");
});
