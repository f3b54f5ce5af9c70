// The programs that the manual gives as recipes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { EGGC, ROOT, project } from "./support.mjs";

test("the manual's timer counts down, and its file is read", () => {
  const manual = readFileSync(join(ROOT, "docs/modules.md"), "utf8");
  const recipe = (name) => new RegExp(`# ${name}\\n[^\`]*`).exec(manual)[0];
  const { folder } = project({
    "a.egg": recipe("countdown.egg"),
    "b.egg": recipe("count.egg"),
    "names.txt": "a b",
  });
  const printed = (file) => String(spawnSync(EGGC, ["run", file], { cwd: folder }).stdout);
  assert.deepEqual([printed("a.egg"), printed("b.egg")], ["Ready\n3\n2\n1\n", "2\n"]);
});
