// What only the released build or another test runner can show.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST, INSTALLED, ROOT, project } from "../web/support.mjs";

test("a page downloads at most 650 kB", () => {
  const scripts = [
    join(INSTALLED, "node_modules/eggc/src/script-tags.js"),
    join(DIST, "playground/main.js"),
  ];
  for (const script of scripts) assert.ok(gzipSync(readFileSync(script)).length <= 650e3, script);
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
