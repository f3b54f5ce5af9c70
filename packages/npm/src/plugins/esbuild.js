import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { Duplicates } from "../node-engine.js";
import { compile, decode } from "./compile.js";

/** esbuild counts columns in bytes of the line. @param {import("./compile.js").Message} diagnostic */
function messageOf({ message, help, file, labels: [spot] }) {
  const notes = help ? [{ text: help }] : [];
  if (!spot) return { text: message, notes };
  const { start, end } = spot;
  const text = existsSync(file) ? decode(file, readFileSync(file)).text : "";
  const lineText = text.split("\n")[start.line - 1] ?? "";
  const bytesTo = (/** @type {number} */ column) =>
    Buffer.byteLength(lineText.slice(0, column - 1));
  const column = bytesTo(start.utf16Column);
  const length = bytesTo(end.line === start.line ? end.utf16Column : Infinity) - column;
  return { text: message, notes, location: { file, line: start.line, column, length, lineText } };
}

/** @param {import("./compile.js").Options} [options] @returns {import("esbuild").Plugin} */
export default function egg(options = {}) {
  let duplicates = new Duplicates();

  /** @param {import("esbuild").OnLoadArgs} module */
  function load({ path, with: attributes }) {
    // As in `with { type: "text" }`.
    if (attributes?.type) return;
    const sourceUrl = basename(path).replace(/[%#?:]/g, encodeURIComponent);
    const { code, map, errors, warnings, hostFiles } = compile(
      path,
      readFileSync(path),
      options,
      duplicates,
      sourceUrl,
    );
    const base64 = Buffer.from(JSON.stringify(map)).toString("base64");
    return {
      contents: `${code}//# sourceMappingURL=data:application/json;base64,${base64}`,
      watchFiles: [path, ...hostFiles],
      errors: errors.map(messageOf),
      warnings: warnings.map(messageOf),
    };
  }
  return {
    name: "eggc",
    setup(build) {
      build.onStart(() => void (duplicates = new Duplicates()));
      build.onLoad({ filter: /\.egg$/i, namespace: "file" }, load);
    },
  };
}
