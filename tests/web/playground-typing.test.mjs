// The playground's editor, key by key.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { SITES, browser, isInSight, onOneSite, sees, texts } from "./playground.mjs";
import { EGGC, ROOT } from "./support.mjs";

async function typeAfresh(page, text) {
  await page.click("#new");
  await page.keyboard.type(text);
}

test("nine slips of ten with a parenthesis get the right line", () => {
  const { stdout } = spawnSync(process.execPath, ["scripts/parentheses.js", EGGC], {
    cwd: ROOT,
    encoding: "utf8",
  });
  const shares = Array.from(stdout.matchAll(/([\d.]+)%/g), ([, share]) => Number(share));
  assert.ok(shares.length === 4 && shares.every((share) => share >= 90), stdout);
});

onOneSite(
  "a missing parenthesis is marked on its line, with all its places",
  undefined,
  async (page) => {
    await typeAfresh(page, "do(define(twice, fun(n, *(n, 2)),\nprint(twice(4)),\nprint(5))");
    await sees(page, "#problems", "1:33 error");
    assert.match(await texts(page, "#problems"), /is missing here.*line 1: it opens here/);
    assert.equal(await texts(page, "#egg .error"), ")");

    await page.keyboard.press("Control+Enter");
    await page.keyboard.type(" # on");
    assert.ok((await page.inputValue("#source")).endsWith(" # on"));
  },
);

onOneSite("Enter keeps the caret in sight", undefined, async (page) => {
  await typeAfresh(page, `${"\n".repeat(40)}# ${"x".repeat(120)}\n`);
  const { below, left } = await page.locator("#editor").evaluate((box) => ({
    below: box.scrollHeight - box.scrollTop - box.clientHeight,
    left: box.scrollLeft,
  }));
  assert.ok(below < 20 && left < 20, `${below} ${left}`);
});

onOneSite("a message that appears leaves the caret in sight", undefined, async (page) => {
  await typeAfresh(page, `${"\n".repeat(40)}print(1)`);
  await sees(page, "#js", "console.log(1)");
  await page.keyboard.press("Backspace");
  await sees(page, "#problems", "never closed");
  await page.waitForFunction(() => {
    const box = document.querySelector("#editor");
    return box.scrollHeight - box.scrollTop - box.clientHeight < 20;
  });
});

onOneSite("Tab in a string is a tab, as the warning says", undefined, async (page) => {
  await typeAfresh(page, '"ab"');
  for (const key of ["ArrowLeft", "ArrowLeft", "Tab", "Home", "Tab"])
    await page.keyboard.press(key);
  assert.equal(await page.inputValue("#source"), '  "a\tb"');
});

onOneSite("Format leaves the caret by its code", undefined, async (page) => {
  await typeAfresh(page, "do(  print( 1 ),print(2))");
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await page.click("#format");
  await sees(page, "#egg", "print(1)");
  await page.keyboard.type("3");
  assert.match(await page.inputValue("#source"), /print\(23\)/);
});

test("until the compiler has loaded, nothing takes a click or a key", async () => {
  const page = await browser.newPage();
  await page.addInitScript(() => (Worker.prototype.postMessage = () => {}));
  await page.goto(SITES.static);
  await page.locator("#new").click({ force: true });
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "BODY");
  await page.close();
});

onOneSite("ticking Extras, as the hint says, takes the underline away", undefined, async (page) => {
  await typeAfresh(page, "print(%(7, 2))");
  await sees(page, "#problems", "tick Extras");
  await page.click("#run");
  await sees(page, "#compiled", "tick Extras");
  await page.check("#extras");
  await sees(page, "#js", "7 % 2");
  assert.equal(await page.locator("#egg .warning").count(), 0);
});

const LONG = `do(${'print( "<b>&amp;  </b>"),'.repeat(2000)})`;

onOneSite("Format puts a long program in at once, and can be undone", LONG, async (page) => {
  await page.evaluate(() => {
    globalThis.inputs = 0;
    addEventListener("input", () => globalThis.inputs++);
  });
  await page.click("#format");
  const tidy = String(spawnSync(EGGC, ["fmt", "-"], { input: LONG }).stdout);
  await page.waitForFunction((tidy) => document.querySelector("#source").value === tidy, tidy);
  assert.equal(await page.evaluate(() => globalThis.inputs), 1);
  await page.keyboard.press("Control+z");
  assert.ok((await page.inputValue("#source")) === LONG);
});

test("on a phone, a tap explains a guard, and the verdict is whole", async () => {
  const page = await browser.newPage({ viewport: { width: 340, height: 640 }, hasTouch: true });
  await page.goto(SITES.served);
  await sees(page, "#js", "function triangle");
  await typeAfresh(page, "fun(n, if(n, oops, 2))(0)");
  const top = () => page.locator("#result").evaluate((pane) => pane.offsetTop);
  await sees(page, "#js", "!==");
  const before = await top();
  await page.locator("#js span", { hasText: "!==" }).tap();
  await sees(page, "#note", "why");
  assert.ok(Math.abs((await top()) - before) < 50, "the panes keep their order");
  assert.ok(await isInSight(page, "#note"));
  await page.tap("#run");
  await sees(page, "#verdict", "both runs agree");
  assert.ok(await page.locator("#verdict").evaluate((it) => it.scrollWidth <= it.clientWidth));
});
