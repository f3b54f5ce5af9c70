// The page that `--format html` makes, in Chromium.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { eggc, launchChromium, scratchFolder } from "./support.mjs";

const scratch = scratchFolder();
const browser = await launchChromium();

async function open(file, prepare) {
  const page = await browser.newPage({ viewport: { width: 320, height: 640 } });
  const built = join(scratch, "page.html");
  eggc("build", file, "-o", built);
  await prepare?.(page);
  await page.goto(pathToFileURL(built).href);
  return page;
}

function openText(text, prepare) {
  writeFileSync(join(scratch, "a.egg"), `#import "eggc/extras"\n${text}`);
  return open(join(scratch, "a.egg"), prepare);
}

const errorOf = async (text) => (await openText(text)).textContent("html > #error");

test("output and errors outlast the body, and the program's own ids come first", async () => {
  const page = await openText(`do(print(1),
    put(element(document, "body"), "innerHTML", "<p id=output></p>"),
    put(send(document, "getElementById", "output"), "textContent", "mine"), print(2), oops)`);
  const text = await page.innerText("html");
  assert.match(text, /^mine\s+1\n2\s+ReferenceError: Undefined binding: oops/);
});

test("an error says what run says", async () => {
  const point =
    "define(point, fun(x, y, array(x, y))), define(p, if(print(false), point(1, 2), pop(array())))";
  assert.match(
    await errorOf(`do(${point}, print(element(p, 1)))`),
    /\(reading '1'\)\n {4}at a\.egg:2:/,
  );
  assert.match(
    await errorOf("do(define(f, fun(+(1, f()))), f())"),
    /^RangeError.*\n {4}at a\.egg:2:23\n {4}help: the calls nest too deep/,
  );
  assert.match(await errorOf("pritn(1)"), /help: did you mean `print`\?\n$/);
  assert.match(
    await errorOf('send(document, "querySelector", "##")'),
    /^SyntaxError: .*selector\.\n {4}at a\.egg:2:1\n$/,
  );
});

test("an error in a host module has its line, also after document.write", async () => {
  const host = `export {
      start };
    function start() { setTimeout(() => { document.write("new"); setTimeout(draw); }, 50); }
    export function draw() { null.x; }`;
  writeFileSync(join(scratch, "draw.mjs"), host);
  const called = await errorOf('#import "./draw.mjs"\ndraw()');
  assert.match(called, /\n {4}at draw\.mjs:4\n {4}at a\.egg:3:1\n$/);
  const page = await openText('#import "./draw.mjs"\nstart()');
  await page.waitForFunction(() => /^new[^]*draw\.mjs:4/.test(document.documentElement.innerText));
});

test("an error that a timer repeats is shown once, and the page fits a phone", async () => {
  const page = await openText(`do(print("${"wide ".repeat(50)}"),
    send(element(document, "defaultView"), "setInterval", fun(${"long".repeat(40)}), 1))`);
  await page.waitForFunction(() =>
    /\(\d\d+ times\)/.test(document.querySelector("#error").textContent),
  );
  assert.equal((await page.textContent("#error")).split("ReferenceError").length, 2);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
});

test("a module in a page keeps the texts that HTML would change", async () => {
  writeFileSync(
    join(scratch, "h.mjs"),
    'export const texts = [String.raw`</script>`, /<!--<script>/.source, "\0".charCodeAt()];',
  );
  const page = await openText('#import "./h.mjs"\nprint(texts)');
  assert.equal(await page.textContent("#output"), "[ '</script>', '<!--<script>', 0 ]\n");
});

test("the game of three files can be played", async () => {
  const page = await open("fixtures/examples/catch/main.egg", async (page) => {
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
    // Every egg falls in the third column.
    await page.addInitScript("Math.random = () => 2 / 7");
  });
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await page.clock.runFor(13 * 250);
  assert.equal(await page.textContent("p"), "Caught: 2. Lives: 3");
  await page.keyboard.press("ArrowLeft");
  await page.clock.runFor(20 * 250);
  assert.equal(await page.textContent("p"), "You caught 2. Press Enter to play again.");
  await page.keyboard.press("Enter");
  assert.deepEqual(
    [await page.textContent("p"), await page.textContent("#error")],
    ["Caught: 0. Lives: 3", ""],
  );
});
