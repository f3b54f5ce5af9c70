// The benchmarks. Every figure that matters is a ratio of two measurements from the same run.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { againstReprinters, scaling, startup } from "./compiling.js";
import { languageServer, npmPackage, reportCard, returnedFunctions } from "./hosts.js";
import { againstInterpreter, againstTwins } from "./running.js";

/** @typedef {{ rounds: number, only?: string[], against?: string }} Settings */

const USAGE = `usage: scripts/bench [PART...] [--rounds N] [--only NAME]... [--against EGGC]

  run          compiled Egg, with and without -O, against hand-written twins
  compile      eggc against esbuild and oxc, on 10 MB of Egg; also against another build
  scaling      ten times the input, in many shapes
  startup      compiling ten lines against starting Node
  package      the npm package against bare Node and the native command
  calls        a function that the package's run() returns against its twin
  lsp          diagnostics after an edit against starting Node
  grade        a whole report card against starting Node
  seqalt       compiled seqalt against its reference interpreter
  interpreter  compiled Egg against its reference interpreter (slow, so only on request)`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "11" },
    only: { type: "string", multiple: true },
    against: { type: "string" },
    help: { type: "boolean" },
  },
});
const rounds = Number(options.rounds);

/** @type {Record<string, (settings: Settings) => unknown>} */
const PARTS = {
  run: againstTwins,
  compile: againstReprinters,
  scaling,
  startup,
  package: npmPackage,
  calls: returnedFunctions,
  lsp: languageServer,
  grade: reportCard,
  seqalt: (settings) => againstInterpreter(".seqalt", settings),
  interpreter: (settings) => againstInterpreter(".egg", settings),
};

const chosen =
  positionals.length > 0
    ? positionals
    : Object.keys(PARTS).filter((part) => part !== "interpreter");
if (options.help || !(rounds >= 1) || !chosen.every((part) => Object.hasOwn(PARTS, part))) {
  console.log(USAGE);
  process.exitCode = options.help ? 0 : 2;
} else {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, best of ${rounds} rounds`,
  );
  for (const part of chosen) {
    console.log();
    await PARTS[part]({ rounds, only: options.only, against: options.against });
  }
}
