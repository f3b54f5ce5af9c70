// Runs a page's `<script type="text/egg">` elements in document order, each as a program of its own.
// This file works as a classic script and as a module.
(async () => {
  const own = /** @type {HTMLScriptElement | null} */ (document.currentScript);
  /** @type {typeof import("./browser.js")} */
  const { compile } = await import(own ? new URL("browser.js", own.src).href : "./browser.js");
  if (document.readyState === "loading")
    await new Promise((parsed) => addEventListener("DOMContentLoaded", parsed));

  /** @param {HTMLScriptElement} script */
  async function read(script) {
    if (!script.hasAttribute("src")) return script.text;
    const response = await fetch(script.src);
    if (!response.ok) throw new Error(`eggc cannot load ${script.src}: status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  }

  const selector = 'script[type="text/egg" i]';
  const scripts = [
    .../** @type {NodeListOf<HTMLScriptElement>} */ (document.querySelectorAll(selector)),
  ];
  // All are fetched at once, and a failure waits its turn.
  const sources = scripts.map((script) => Promise.allSettled([read(script)]));
  for (const [index, script] of scripts.entries()) {
    const [source] = await sources[index];
    try {
      if (source.status === "rejected") throw source.reason;
      const filename = script.src || `inline-${index + 1}.egg`;
      const { code, map, warnings } = compile(source.value, { filename, sourceMap: true });
      for (const { rendered } of warnings) console.warn(rendered);
      const mapUrl = `data:application/json,${encodeURIComponent(JSON.stringify(map))}`;
      globalThis.eval(`${code}//# sourceMappingURL=${mapUrl.replaceAll("'", "%27")}`);
    } catch (/** @type {any} */ error) {
      // As with JavaScript, one script's error does not stop the next.
      if (error?.diagnostic) error.message = error.diagnostic.rendered.replace(/^error: /, "");
      reportError(error);
    }
  }
})();
