// One pass through the playground in Firefox, whose stack traces are not like V8's.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, test } from "node:test";
import { DIST, ROOT, serveFolder } from "../web/support.mjs";

// Playwright drives only its own build of Firefox.
const puppeteer = createRequire(join(ROOT, "scripts/platforms/"))("puppeteer-core");
const executablePath =
  process.env.FIREFOX ??
  execFileSync("sh", ["-c", "command -v firefox-esr || command -v firefox"], {
    encoding: "utf8",
  }).trim();
const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120000 });
after(() => browser.close());
const page = await browser.newPage();
page.setDefaultTimeout(120000);
await page.setViewport({ width: 1280, height: 800 });
await page.goto(`${await serveFolder(DIST)}/playground/`);

const textOf = (selector) => page.$eval(selector, (node) => node.textContent);
const sees = (selector, text) =>
  page.waitForFunction(
    (selector, text) => document.querySelector(selector)?.textContent.includes(text),
    {},
    selector,
    text,
  );
const fill = (selector, text) =>
  page.$eval(
    selector,
    (box, text) => {
      box.value = text;
      box.dispatchEvent(new Event("input", { bubbles: true }));
    },
    text,
  );

test("a program runs", async () => {
  await sees("#js", "function triangle");
  await page.click("#run");
  await sees("#verdict", "The two runs agree");
  assert.equal(await textOf("#compiled pre"), await textOf("#interpreted pre"));
});

test("an error has its place and its calls", async () => {
  await fill("#source", "do(define(use, fun(f,\n     f(1))),\n   use(5))");
  await page.click("#run");
  await sees("#verdict", "The program failed");
  assert.match(await textOf("#compiled .thrown"), /playground\.egg:2:6[^]*at use [^]*:3:4/);
});

test("a card names the place of a bug, and tells a crash from an error", async () => {
  const chapter = readFileSync(join(ROOT, "fixtures/readers/chapter.js"), "utf8");
  const slip = 'new SytaxError("if';
  const text = chapter.replace('new SyntaxError("if', slip);
  const line = text.split("\n").findIndex((line) => line.includes(slip)) + 1;
  await page.click("#grade-tab");
  await fill("#files textarea", text);
  await page.click("#grade");
  await sees("#card", "programs passed");
  const card = await textOf("#card");
  assert.ok(card.includes(`SytaxError is not defined\n    at egg.js:${line})`), card);
  assert.deepEqual(card.match(/\w+(?= +\d+ of \d+ +FAILED)/g), ["errors"]);
});
