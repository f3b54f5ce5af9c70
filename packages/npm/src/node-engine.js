// The compiler under Node.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { start } from "./engine.js";

/** For modules that are seldom needed, and would slow every start. */
export const require = createRequire(import.meta.url);

/** Enough for the nesting limit. */
export const LARGE_STACK = { resourceLimits: { stackSizeMb: 128 } };

export const ask = start(
  new WebAssembly.Module(readFileSync(new URL("eggc.wasm", import.meta.url))),
);

/**
 * The same within the native limits: what is too deep for this thread is tried on a larger stack.
 * @type {import("./engine.js").Ask}
 */
export function askDeep(request, source) {
  const reply = ask(request, source);
  if (!reply.hasOverflowed) return reply;
  const { serialize, deserialize } = require("node:v8");
  const script = fileURLToPath(new URL("deep.js", import.meta.url));
  const options = { input: serialize([request, source]), maxBuffer: Infinity };
  const { status, stdout } = require("node:child_process").spawnSync(
    process.execPath,
    [script],
    options,
  );
  return status === 0 ? deserialize(stdout) : reply;
}
