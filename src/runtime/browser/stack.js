// Reads an error's stack trace. Chrome, Firefox and Safari each word it their own way, but all end a
// frame with the script's address, a line and a column.

/** @typedef {{ url: string, line: number, column: number }} Frame Lines and columns count from 1. */

/** The frames of an error, innermost first. @param {any} thrown @returns {Frame[]} */
export function framesOf(thrown) {
  const frames = [];
  for (const text of String(thrown?.stack).split("\n")) {
    const [, url, line, column] = /(\b\w+:\S*):(\d+):(\d+)\)?$/.exec(text) ?? [];
    if (url) frames.push({ url, line: Number(line), column: Number(column) });
  }
  return frames;
}
