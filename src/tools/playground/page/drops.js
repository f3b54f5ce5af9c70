// Files that are dropped on the page, or chosen in a dialog.

/** @typedef {{ name: string, text: string | null }} Dropped A folder has no text. */

/** A file's text, as Notepad or PowerShell may have saved it. @param {Uint8Array} bytes */
function decode(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  return new TextDecoder(marked ?? "utf-8").decode(bytes);
}

/** @param {Iterable<File>} files @returns {Promise<Dropped[]>} */
export function readAll(files) {
  const read = async (/** @type {File} */ file) => {
    const bytes = await file.arrayBuffer().catch(() => null);
    // A text area has no other line end than this.
    return {
      name: file.name,
      text: bytes && decode(new Uint8Array(bytes)).replaceAll(/\r\n?/g, "\n"),
    };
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
