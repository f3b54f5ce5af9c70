// Programs in links. The fragment is `#program=` and the text, as UTF-8 in base64url. If the program
// needs the extras, `&import=eggc/extras` follows.

/** @typedef {{ text: string, extras: boolean }} Shared */

const PREFIX = "#program=";
const EXTRAS = "import=eggc/extras";

/** @param {Shared} program */
export function linkTo({ text, extras }) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  const digits = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(PREFIX + digits + (extras ? `&${EXTRAS}` : ""), location.href).href;
}

/** The program in the page's address, if there is one. This throws if the link is damaged. @returns {Shared | undefined} */
export function linkedProgram() {
  if (!location.hash.startsWith(PREFIX)) return undefined;
  const [digits, ...settings] = decodeURIComponent(location.hash.slice(PREFIX.length)).split("&");
  const binary = atob(digits.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (byte) => byte.charCodeAt(0));
  const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  return { text, extras: settings.includes(EXTRAS) };
}

/** Puts a program in the address, or without one takes it out. @param {Shared} [program] */
export function showInAddress(program) {
  if (program || location.hash)
    history.replaceState(null, "", program ? linkTo(program) : location.href.split("#")[0]);
}

/** Whether the page's address means nothing on another computer. */
export function worksOnlyHere() {
  return (
    location.protocol === "file:" || /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname)
  );
}
