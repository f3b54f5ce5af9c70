// Files that are dropped on the page, or chosen in a dialog.
import { ask } from "./compiler.js";

/** @typedef {{ name: string, text: string | null, problem?: string }} Dropped A folder has no text. */

/** @param {Error} error */
const unread = ({ message }) => ({ text: "", problem: message });

/** @param {Iterable<File>} files @returns {Promise<Dropped[]>} */
export function readAll(files) {
  const read = async (/** @type {File} */ file) => {
    const bytes = await file.arrayBuffer().catch(() => null);
    const answer = bytes && (await ask("read", new Uint8Array(bytes)).catch(unread));
    return { name: file.name, text: answer?.text ?? null, problem: answer?.problem };
  };
  return Promise.all([...files].map(read));
}

/**
 * It listens everywhere, since the browser would otherwise leave the page to show the file.
 * @param {(files: Dropped[], isOnEditor: boolean) => void} onDrop
 */
export function listenForDrops(onDrop) {
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", async (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    const isOnEditor = event.target instanceof Element && event.target.closest("#editor") !== null;
    onDrop(await readAll(event.dataTransfer.files), isOnEditor);
  });
}
