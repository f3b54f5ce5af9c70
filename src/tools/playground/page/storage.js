// What the browser keeps for the page.

/** The keys whose last write was refused. @type {Set<string>} */
const unsaved = new Set();

/** Whether the browser holds all that the page has asked it to. */
export const isAllSaved = () => unsaved.size === 0;

/**
 * Storage may be full or forbidden. Returns whether the value is saved.
 * @param {string} key @param {unknown} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    unsaved.add(key);
  }
  dispatchEvent(new Event("saving"));
  return !unsaved.has(key);
}

/** @param {string} key */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** @param {string} key */
export function forget(key) {
  unsaved.delete(key);
  try {
    localStorage.removeItem(key);
  } catch {
    // Then nothing was stored either.
  }
}

/** @param {string} prefix */
export function keysWith(prefix) {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}
