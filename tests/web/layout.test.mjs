// The output's line breaks are those that Prettier would choose.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { ROOT, eggc, requireTool } from "./support.mjs";

const prettier = requireTool("prettier");

for (const folder of ["fixtures/examples", "fixtures/bench"]) {
  for (const file of readdirSync(`${ROOT}/${folder}`).filter((name) => name.endsWith(".egg"))) {
    test(`Prettier leaves the output for ${file} alone`, async () => {
      const code = eggc("build", `${folder}/${file}`);
      assert.equal(code, await prettier.format(code, { parser: "babel", printWidth: 100 }));
    });
  }
}
