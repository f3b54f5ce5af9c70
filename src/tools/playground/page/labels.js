// Names the entries of "Your programs", so that they can be told apart.

const LONGEST_EXCERPT = 48;

/** How much to show before the place where a text parts from another. */
const LEAD = 16;

/** @param {string} a @param {string} b */
function sharedLength(a, b) {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Each has its start, or where it differs from one that starts alike, and its time. @param {{ text: string, time: number }[]} entries */
export function labelsFor(entries) {
  const texts = entries.map(({ text }) => text.trim().replaceAll(/\s+/g, " "));
  return entries.map(({ time }, index) => {
    const text = texts[index];
    const others = texts.filter((_, other) => other !== index);
    const shared = Math.max(0, ...others.map((other) => sharedLength(text, other)));
    const excerpt =
      shared < LONGEST_EXCERPT
        ? text.slice(0, LONGEST_EXCERPT)
        : `${text.slice(0, LEAD)} … ${text.slice(shared - LEAD, shared + LEAD)}`;
    const when = time
      ? new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" })
      : "earlier";
    return `${excerpt || "(empty)"} — ${when}`;
  });
}
