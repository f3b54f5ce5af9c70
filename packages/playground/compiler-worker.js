// Answers the static playground's requests, as the server of `eggc playground` does.

/** @type {Record<string, string>} */
const METHODS = { compile: "translate", format: "tidy" };

// Messages that came while a static import was still loading would be lost.
const engine = import("./browser-engine.js");

onmessage = async ({ data: { action, source, optimize }, ports: [port] }) => {
  try {
    const reply = (await engine).ask({ method: METHODS[action] ?? action, optimize }, source);
    port.postMessage(reply.error ? { diagnostics: [reply.error] } : reply);
  } catch (error) {
    port.postMessage(new Error(`The compiler did not load: ${error}`));
  }
};
