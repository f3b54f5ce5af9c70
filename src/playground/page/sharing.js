// Programs in links. The fragment is `#program=` and the text, as UTF-8 in base64url.

const PREFIX = "#program=";

/** @param {string} text */
export function linkTo(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  const digits = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(PREFIX + digits, location.href).href;
}

/** The program in the page's address, if there is one. This throws if the link is damaged. */
export function linkedProgram() {
  if (!location.hash.startsWith(PREFIX)) return undefined;
  const digits = location.hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(digits), (byte) => byte.charCodeAt(0));
  return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
}

/** Puts a program in the address, or without one takes it out. @param {string} [text] */
export function showInAddress(text) {
  if (text !== undefined || location.hash)
    history.replaceState(null, "", text === undefined ? location.href.split("#")[0] : linkTo(text));
}
