// Answers the static playground's requests, as the server of `eggc playground` does.
import { ask } from "../npm/src/browser-engine.js";

/** @type {Record<string, string>} */
const METHODS = { compile: "translate", format: "tidy" };

onmessage = ({ data: { action, source, switches }, ports: [port] }) => {
  try {
    const reply = ask({ method: METHODS[action] ?? action, ...switches }, source);
    port.postMessage(reply.error ? { diagnostics: [reply.error] } : reply);
  } catch (error) {
    port.postMessage(new Error(`The compiler has failed: ${error}`));
  }
};
