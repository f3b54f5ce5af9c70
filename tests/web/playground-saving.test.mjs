// The playground loses nothing that someone has typed.
import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { browser, drop, onOneSite, sees, serve, texts, withOtherTab } from "./playground.mjs";
import { project } from "./support.mjs";

const shown = (page) => page.inputValue("#source");
const labels = (page) => page.locator("#kept option:not(:first-child)").allTextContents();
const kept = async (page) => (await labels(page)).map((label) => label.split(" — ")[0]);
const comesToShow = (page, text) =>
  page.waitForFunction((text) => document.querySelector("#source").value === text, text);

async function typeOver(page, text) {
  await page.click("#source");
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text);
}

/** Opens the page as someone would the next day, with nothing after the address. */
async function comeBack(page, address = new URL(".", page.url()).href) {
  await page.goto("about:blank");
  await page.goto(address);
  await page.waitForSelector("#source:not([readonly])");
}

onOneSite("an example leaves the saved program alone", "print(1)", async (page) => {
  await page.focus("#examples");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.type("hanoi");
  await sees(page, "#js", "makeCounter");
  assert.ok(!(await shown(page)).startsWith("anoi"));
  await sees(page, "#notice", "Your own is still saved");
  await comeBack(page);
  assert.deepEqual([await shown(page), await kept(page)], ["print(1)", []]);
});

onOneSite(
  "edits to a linked program are kept, and can be made the own",
  "print(1)",
  async (page) => {
    await page.evaluate(() => (location.hash = `#program=${btoa("print(22)")}`));
    await sees(page, "#js", "log(22)");
    await page.fill("#source", "print(23)");
    await page.click("#leave");
    await comeBack(page);
    assert.deepEqual([await shown(page), await kept(page)], ["print(1)", ["print(23)"]]);

    await page.selectOption("#kept", { index: 1 });
    await page.click("#adopt");
    await comeBack(page);
    assert.deepEqual([await shown(page), await kept(page)], ["print(23)", ["print(1)"]]);
  },
);

onOneSite("a tab follows another, and what is typed over is kept", "print(1)", async (page) => {
  await withOtherTab(page, (other) => typeOver(other, "array(2)"));
  await comesToShow(page, "array(2)");
  await sees(page, "#js", "[2]");
  assert.deepEqual(await kept(page), ["print(1)"]);

  await page.selectOption("#examples", "hanoi");
  await withOtherTab(page, (other) => other.fill("#source", "array(3)"));
  await page.click("#leave");
  await comesToShow(page, "array(3)");
  assert.deepEqual(await kept(page), ["print(1)"]);
});

onOneSite("a draft that another tab deletes is not called saved", "print(1)", async (page) => {
  await page.selectOption("#examples", "hanoi");
  await typeOver(page, "print(5)");
  await withOtherTab(page, async (other) => {
    await other.selectOption("#kept", { index: 1 });
    await other.click("#source");
    await other.keyboard.type(" # more");
    await comesToShow(page, "print(5) # more");
    other.once("dialog", (dialog) => dialog.accept());
    await other.click("#delete");
  });
  await sees(page, "#notice", "deleted");
  assert.deepEqual([await shown(page), await kept(page)], ["print(1)", []]);
});

onOneSite(
  "New program keeps the old one, and entries can be told apart",
  undefined,
  async (page) => {
    // An entry of an earlier release has its time only in its key.
    await page.evaluate(() => (localStorage["eggc:kept:1700000000000-a"] = '{"text":"print(0)"}'));
    for (const last of ["first", "second"]) {
      await page.click("#new");
      await page.keyboard.type(`do(${"print(1), ".repeat(6)}${last})`);
    }
    await page.click("#new");
    await comeBack(page);
    assert.equal(await shown(page), "");
    const [second, first, old] = await labels(page);
    assert.match(second, /second\) — .*\d:\d\d/);
    assert.match(first, /first\) — /);
    assert.match(old, /^print\(0\) — .*2023/);
  },
);

onOneSite("a refused write is not called saved", "print(1)", async (page) => {
  await page.evaluate(() => {
    for (let size = 2 ** 22, count = 0; size >= 1; count++) {
      try {
        localStorage.setItem(count, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  await page.fill("#source", "print(1000000)");
  await page.selectOption("#examples", "hanoi");
  await sees(page, "#notice", "refuses to save");
  assert.doesNotMatch(await texts(page, "#notice span"), /still saved/);
  await page.click("#leave");
  assert.equal(await shown(page), "print(1000000)");

  await page.evaluate(() => localStorage.clear());
  await page.fill("#source", "print(2)");
  assert.ok(await page.isHidden("#notice"));
});

onOneSite("Tab indents the selected lines", "do(\na,\nb)", async (page) => {
  await page.evaluate(() => document.querySelector("#source").setSelectionRange(4, 8));
  await page.keyboard.press("Tab");
  assert.equal(await shown(page), "do(\n  a,\n  b)");
  await page.keyboard.press("Shift+Tab");
  assert.equal(await shown(page), "do(\na,\nb)");
});

onOneSite("a dropped program opens beside the own", "print(1)", async (page) => {
  await drop(page, "#source", { "mine.egg": "print(2)\r\n" });
  await sees(page, "#js", "log(2)");
  await page.click("#leave");
  assert.equal(await shown(page), "print(1)");
});

test("two files of one name are kept apart, and what a release stored for one still opens", async () => {
  const { folder } = project({ "a/main.egg": "print(1)", "b/main.egg": "print(1)" });
  const page = await browser.newPage();
  let port = "0";
  async function withFile(path, use) {
    const { address, server } = await serve([path, "--port", port], folder);
    port = new URL(address).port;
    await comeBack(page, address);
    await use();
    server.kill();
    await once(server, "exit");
  }

  await withFile("a/main.egg", async () => {
    const old = JSON.stringify({ text: "print(10)", fileText: "print(1)" });
    await page.evaluate((old) => localStorage.setItem("eggc:file:main", old), old);
    await comeBack(page);
    assert.equal(await shown(page), "print(10)");
  });
  await withFile("b/main.egg", async () => {
    assert.equal(await shown(page), "print(1)");
    await page.fill("#source", "print(20)");
  });
  await withFile("a/main.egg", async () => assert.equal(await shown(page), "print(10)"));
});

onOneSite("the releases' theme and reader's files still open", undefined, async (page) => {
  await page.evaluate(() => {
    localStorage["eggc:theme"] = '"dark"';
    localStorage["eggc:interpreter"] = '[{"name":"old.js","text":"let old"}]';
  });
  await comeBack(page);
  assert.equal(await page.getAttribute("html", "data-theme"), "dark");
  assert.equal(await page.inputValue("#files textarea"), "let old");
});
