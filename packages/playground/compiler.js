// Where compiling happens in the static playground: in a worker, so that typing never waits.
import scripts from "./workers.js";

/** A page that is opened from disk may start a worker from a blob, but not from a file. */
const urls = Object.fromEntries(
  Object.entries(scripts).map(([name, text]) => [
    name,
    URL.createObjectURL(new Blob([text], { type: "text/javascript" })),
  ]),
);

/** @param {keyof typeof scripts} name */
export function startWorker(name) {
  return new Worker(urls[name]);
}

const worker = startWorker("compiler-worker");

/** @type {Promise<never>} */
const failure = new Promise((_, reject) => {
  worker.onerror = () => reject(new Error("The compiler did not load. Try reloading the page."));
});

/** @param {string} action @param {string} source @param {boolean} [optimize] @returns {Promise<any>} */
export function ask(action, source, optimize) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ action, source, optimize }, [port2]);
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
