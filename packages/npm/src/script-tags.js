// Runs a page's `<script type="text/egg">` elements in document order, each as a program of its own.
// scripts/bundle.js makes this one file that works as a classic script and as a module.
import { compile } from "./browser.js";

/** Marks the elements that a copy of this script has taken on. */
const TAKEN = Symbol.for("eggc.taken");

/** @param {HTMLScriptElement} script */
async function read(script) {
  if (!script.hasAttribute("src")) return script.text;
  const failure = `eggc cannot load ${script.src}`;
  if (script.src.startsWith("file:"))
    throw new Error(`${failure}: a page from disk may read no files. Put the program in the tag.`);
  const response = await fetch(script.src);
  if (!response.ok) throw new Error(`${failure}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** @param {HTMLScriptElement} script */
function importsOf(script) {
  const name = script.dataset.import?.trim();
  if (!name) return [];
  if (name === "eggc/extras") return [name];
  throw new Error(
    `data-import can only be "eggc/extras". To import ${name}, make the page with \`eggc build\`.`,
  );
}

async function runAll() {
  /** @type {NodeListOf<HTMLScriptElement>} */
  const all = document.querySelectorAll('script[type="text/egg" i]');
  const scripts = [...all].filter((script) => !(TAKEN in script));
  for (const script of scripts) Reflect.set(script, TAKEN, true);
  // All are fetched at once, and a failure waits its turn.
  const sources = scripts.map((script) => Promise.allSettled([read(script)]));
  for (const [index, script] of scripts.entries()) {
    const [source] = await sources[index];
    try {
      if (source.status === "rejected") throw source.reason;
      const filename = script.src || `inline-${index + 1}.egg`;
      const imports = importsOf(script);
      const { code, map, warnings } = compile(source.value, {
        filename,
        format: "script",
        sourceMap: true,
        imports,
      });
      for (const { rendered } of warnings) console.warn(rendered);
      const mapUrl = `data:application/json,${encodeURIComponent(JSON.stringify(map))}`;
      globalThis.eval(`${code}//# sourceMappingURL=${mapUrl.replaceAll("'", "%27")}`);
    } catch (/** @type {any} */ error) {
      // As with JavaScript, one script's error does not stop the next.
      if (error?.diagnostic) error.message = error.diagnostic.rendered.replace(/^error: /, "");
      reportError(error);
    }
  }
}

if (document.readyState === "loading") addEventListener("DOMContentLoaded", runAll);
else runAll();
