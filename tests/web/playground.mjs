// What the playground's tests share: its two sites, and a page to open them in.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { DIST, EGGC, launchChromium } from "./support.mjs";

/** Starts `eggc playground`, and returns its address and its process. */
export async function serve(args = [], cwd = undefined) {
  const server = spawn(EGGC, ["playground", ...args], { cwd });
  after(() => server.kill());
  return { address: /http:\S+/.exec((await once(server.stdout, "data"))[0])[0], server };
}

export const SITES = {
  served: (await serve(["--port", "0"])).address,
  static: pathToFileURL(join(DIST, "playground/index.html")).href,
};
export const browser = await launchChromium();
// A new page for each test would double the time.
const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
const page = await context.newPage();
const viewport = page.viewportSize();

/** Runs `use` on each site, with nothing stored and `source` in the editor. Nothing may go wrong on it, or load from elsewhere. */
export function playground(name, source, use, sites = SITES) {
  for (const [site, address] of Object.entries(sites)) {
    test(`${site}: ${name}`, async () => {
      await page.removeAllListeners("request");
      await page.removeAllListeners("pageerror");
      await page.setViewportSize(viewport);
      await page.goto(new URL("style.css", address).href);
      await page.evaluate(() => localStorage.clear());
      const mishaps = [];
      page.on("pageerror", (error) => mishaps.push(error));
      page.on(
        "request",
        (request) =>
          [new URL(".", address), "blob:"].some((own) => request.url().startsWith(own)) ||
          mishaps.push(request.url()),
      );
      await page.goto(address);
      await sees(page, "#js", "function triangle");
      if (source !== undefined) {
        await page.fill("#source", source);
        await page.waitForFunction(
          () =>
            !document.querySelector("#js").textContent.includes("triangle") ||
            document.querySelector(".stale"),
        );
      }
      await use(page);
      assert.deepEqual(mishaps, []);
    });
  }
}

export const sees = (page, selector, text) =>
  page.locator(selector, { hasText: text }).first().waitFor();
export const texts = async (page, selector) =>
  (await page.locator(selector).allTextContents()).join("");

/** For what the page does by itself, wherever its compiler is. */
export const onOneSite = (name, source, use) =>
  playground(name, source, use, { served: SITES.served });

/** Whether the top left corner of an element is what one sees at that point of the window. */
export const isInSight = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((node) => {
      const { left, top } = node.getBoundingClientRect();
      return node.contains(document.elementFromPoint(left + 12, top + 8));
    });

/** Drops files, given as `{ name: text }`, on an element. */
export async function drop(page, selector, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const dragged = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dragged.items.add(new File([text], name));
    return dragged;
  }, files);
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}

/** Runs `use` with a second tab on the same site. */
export async function withOtherTab(page, use) {
  const other = await context.newPage();
  await other.goto(new URL(".", page.url()).href);
  await other.waitForSelector("#source:not([readonly])");
  await use(other);
  await other.close();
}
