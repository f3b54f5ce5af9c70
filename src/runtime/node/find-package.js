// Says what a name in `--import` comes down to, without running any package. eggc passes this text to
// `node --eval`, so that the name is resolved from the current folder.
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** @param {string} name */
async function find(name) {
  try {
    const url = import.meta.resolve(name);
    if (url.startsWith("node:")) {
      const names = Object.keys(await import(url)).filter((key) => key !== "default");
      return { kind: "builtIn", names };
    }
    if (statSync(new URL(url)).isFile()) return { kind: "file", file: fileURLToPath(url), url };
  } catch (error) {
    if (!import.meta.resolve) throw error;
  }
  return { kind: "missing" };
}

console.log(JSON.stringify(await find(process.argv[1])));
