// JSON for eggc's Rust side.

/**
 * A Rust string cannot hold half of a surrogate pair, so each becomes U+FFFD.
 * @param {unknown} message
 */
export function toJson(message) {
  return JSON.stringify(message, (_key, value) =>
    typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value,
  );
}
