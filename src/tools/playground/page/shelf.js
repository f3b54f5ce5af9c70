// Texts that have made way for others, and that their author may want back.
//
// Each has a key of its own in the browser's storage, so that two tabs never write over each other's.
import { forget, keysWith, recall, remember } from "./storage.js";

/** @typedef {{ text: string, name?: string, extras?: boolean, time?: number }} Kept The time is that of its last change. */

export class Shelf {
  #prefix;
  /** Those that the browser has refused last until the page is left. @type {Map<string, Kept>} */
  #refused = new Map();

  /** @param {string} prefix */
  constructor(prefix) {
    this.#prefix = prefix;
  }

  /** The newest comes first. @returns {(Kept & { key: string, time: number })[]} */
  all() {
    const keys = [...new Set([...keysWith(this.#prefix), ...this.#refused.keys()])]
      .sort()
      .reverse();
    const entries = keys.map((key) => ({
      time: Number.parseInt(key.slice(this.#prefix.length)),
      ...(this.#refused.get(key) ?? recall(key)),
      key,
    }));
    return entries.filter(({ text }) => typeof text === "string");
  }

  /** The time in it sorts the keys. */
  newKey() {
    return `${this.#prefix}${Date.now()}-${Math.random().toString(36).slice(2)}`;
  }

  /** Returns whether the text will outlast a reload. @param {Kept} kept */
  add(kept) {
    const twin = this.all().find(({ text, name }) => text === kept.text && name === kept.name);
    return kept.text.trim() === "" || this.put(twin?.key ?? this.newKey(), kept);
  }

  /** @param {string} key @param {Kept} kept */
  put(key, kept) {
    const isSaved = remember(key, { ...kept, time: Date.now() });
    if (isSaved) this.#refused.delete(key);
    else this.#refused.set(key, kept);
    return isSaved;
  }

  /** @param {string} key */
  remove(key) {
    this.#refused.delete(key);
    forget(key);
  }
}
