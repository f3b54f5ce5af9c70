// Where compiling happens in the static playground: in a worker, so that typing never waits.
import scripts from "./workers.js";

/** A page that is opened from disk may start a worker from a blob, but not from a file. @param {string} script */
const urlOf = (script) => URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

const runtimeUrl = urlOf(scripts.runtime);

/** A Web Worker that runs programs. */
export function startWorker() {
  return new Worker(runtimeUrl);
}

const worker = new Worker(urlOf(scripts.compiler));

/** @type {Promise<never>} */
const failure = new Promise((_, reject) => {
  worker.onerror = () => reject(new Error("The compiler did not load. Try reloading the page."));
});

/** @param {string} action @param {string | Uint8Array} source @param {object} [switches] @returns {Promise<any>} */
export function ask(action, source, switches) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ action, source, switches }, [port2]);
  const reply = new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => {
      port1.close();
      if (data instanceof Error) reject(data);
      else resolve(data);
    };
  });
  return Promise.race([reply, failure]);
}

export async function start() {
  return { file: null, ...(await ask("examples", "")) };
}
