// The playground's tab "Grade my Egg".
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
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
  await sees(page, "#files", "egg-2.js");

  await withOtherTab(page, async (other) => {
    await drop(other, "#grading", { "other.js": "let other" });
    await sees(other, "#files", "other.js");
  });
  await page.locator("#files button", { hasText: "Remove" }).first().click();
  await page.reload();
  await page.waitForSelector("#source:not([readonly])");
  await page.click("#grade-tab");
  await page.click("#removed >> text=Put back");
  assert.deepEqual(await boxes(page), ["let dropped", "let other", "let pasted"]);
});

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
