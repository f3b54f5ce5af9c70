// What only the released build or another test runner can show.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST, INSTALLED, ROOT, project } from "../web/support.mjs";

test("a page downloads at most 700 kB", () => {
  const scripts = [
    join(INSTALLED, "node_modules/eggc/src/script-tags.js"),
    join(DIST, "playground/main.js"),
  ];
  for (const script of scripts) assert.ok(gzipSync(readFileSync(script)).length <= 700e3, script);
});

for (const environment of ["node", "jsdom"]) {
  test(`Jest requires the API and the plug-ins in its ${environment} environment`, () => {
    const { node } = project({
      "package.json": "{}",
      "a.test.js": `test("eggc", () => {
        const { code } = require("eggc").compile(Buffer.from("EOL"), { imports: ["node:os"] });
        expect(code).toContain("import { EOL ");
        expect(require("eggc/vite")().name).toBe("eggc");
      })`,
    });
    const jest = node(
      join(ROOT, "scripts/platforms/node_modules/jest/bin/jest.js"),
      "--env",
      environment,
    );
    assert.match(jest.stderr, /Tests: +1 passed/);
  });
}

test("under Bun, the command has Node run the programs", () => {
  const { folder } = project({ "a.egg": "oops" });
  const bun = join(ROOT, "scripts/platforms/node_modules/@oven/bun-linux-x64-baseline/bin/bun");
  const main = join(INSTALLED, "node_modules/eggc/src/command/main.js");
  const eggc = (PATH, ...args) =>
    spawnSync(bun, [main, ...args], {
      cwd: folder,
      encoding: "utf8",
      env: { PATH, DO_NOT_TRACK: "1" },
    });
  assert.match(eggc(process.env.PATH, "run", "a.egg").stderr, /Undefined binding[^]*a\.egg:1:1/);
  assert.match(eggc(process.env.PATH, "fuzz", "--count", "20").stdout, /0 mismatched/);
  assert.match(eggc(folder, "run", "a.egg").stderr, /running programs needs Node/);
  assert.match(eggc(folder, "build", "a.egg").stdout, /throw new ReferenceError/);
});
