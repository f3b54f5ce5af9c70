// What the tests that need a browser or a bundler share. Their packages are in scripts/.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, extname, join, resolve } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const EGGC = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/eggc");
export const requireTool = createRequire(join(ROOT, "scripts/"));

export function eggc(...args) {
  return execFileSync(EGGC, args, { cwd: ROOT, encoding: "utf8", stdio: "pipe" });
}

/** A folder that goes when the file's tests are done. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "eggc-test-"));
  after(() => rmSync(folder, { recursive: true }));
  return folder;
}

export async function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(
    executablePath,
    "These tests need Chromium: `apt-get install chromium`, or set CHROMIUM to its path.",
  );
  const browser = await requireTool("playwright-core").chromium.launch({ executablePath });
  after(() => browser.close());
  return browser;
}

/** Serves a folder on loopback, since a browser does not import modules from file: URLs. */
export async function serveFolder(folder) {
  const server = createServer((request, response) => {
    const file = join(folder, new URL(request.url, "http://localhost").pathname);
    const type = extname(file) === ".html" ? "text/html" : "text/javascript";
    response.writeHead(existsSync(file) ? 200 : 404, { "content-type": `${type}; charset=utf-8` });
    response.end(existsSync(file) ? readFileSync(file) : "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  after(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
