// Measures what the report card misses. `fuzz` says which mutants are wrong, and `grade` should fail those.
// Usage: node scripts/mutation/main.js EGGC [PART-OF-A-NAME]...
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { allMutants } from "./mutants.js";

const FUZZ = ["fuzz", "--seed", "1", "--count", "1000", "--timeout", "1", "--interpreter"];

/** A mutant that hangs on most programs would keep `fuzz` busy for half an hour. */
const MOST_MILLISECONDS = 8000;

const [eggc, ...filters] = process.argv.slice(2);
const isWanted = (/** @type {string} */ name) =>
  filters.length === 0 || filters.some((it) => name.includes(it));
const waiting = allMutants().filter(({ name }) => isWanted(name));
const counts = { mutants: waiting.length, wrong: 0, caught: 0, failedByCardAlone: 0 };

/** Whether eggc finds a fault. @param {string[]} args */
async function findsFault(args) {
  const [status] = await once(
    spawn(eggc, args, { stdio: "ignore", timeout: MOST_MILLISECONDS }),
    "exit",
  );
  return status === 1;
}

async function work() {
  const folder = mkdtempSync(join(tmpdir(), "eggc-mutants-"));
  const file = join(folder, "egg.js");
  for (let mutant; (mutant = waiting.shift());) {
    writeFileSync(file, mutant.text);
    const isCaught = await findsFault(["grade", "--timeout", "1", file]);
    if (await findsFault([...FUZZ, file])) {
      counts.wrong++;
      if (isCaught) counts.caught++;
      else console.log(`missed: ${mutant.name}`);
    } else if (isCaught) {
      counts.failedByCardAlone++;
    } else {
      console.log(`passes both: ${mutant.name}`);
    }
  }
  rmSync(folder, { recursive: true });
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
const share = ((100 * counts.caught) / counts.wrong).toFixed(1);
console.log(
  `Of ${counts.mutants} mutants, fuzz finds ${counts.wrong} wrong. The card fails ${counts.caught} of those (${share}%),`,
);
console.log(`and ${counts.failedByCardAlone} others.`);
