// Tries one small program, to find out how to call a reader's code and what counts as its output.

/**
 * @typedef {import("./ways.js").Way} Way
 * @typedef {import("./printing.js").Counting} Counting
 * @typedef {{ output: string, hasFailed: boolean, writings: { text: string, place: string }[] }} Trial
 * @typedef {(program: string, way: Way, counting: Counting) => Promise<Trial>} Try
 *
 * @typedef {object} Method
 * @property {Way} way
 * @property {Counting} counting
 * @property {string} [printsAt] Where all output counts, the line that has written the sample's. It only
 *   helps a finding to point at any other line that writes.
 */

export const SAMPLE_NUMBER = "42";
export const SAMPLE = `print(${SAMPLE_NUMBER})`;
const SAMPLE_OUTPUT = `${SAMPLE_NUMBER}\n`;

/** The first way in which the sample works. @param {Way[]} ways @param {Try} attempt */
export async function probe(ways, attempt) {
  for (const way of ways) {
    const method = await methodFor(way, attempt);
    if (method) return method;
  }
}

/** @param {Way} way @param {Try} attempt @returns {Promise<Method | undefined>} */
async function methodFor(way, attempt) {
  const shown = await attempt(SAMPLE, way, "shown");
  if (shown.output === SAMPLE_OUTPUT && !shown.hasFailed) {
    const showsText = (await attempt('print("a")', way, "shown")).output === "a\n";
    const isAmiss = !showsText && (await attempt('print("a")', way, "values")).output === "a\n";
    return { way, counting: isAmiss ? "values" : "shown" };
  }

  const all = await attempt(SAMPLE, way, "all");
  // Then the `print` of the top scope is not the one that writes, if there is one at all.
  if (shown.output === "" && all.output.includes(SAMPLE_OUTPUT)) {
    const silent = await attempt(SAMPLE_NUMBER, way, "all");
    const printed = all.writings.find(
      ({ text, place }) =>
        text === SAMPLE_OUTPUT && !silent.writings.some((it) => it.place === place),
    );
    return { way, counting: "all", printsAt: printed?.place };
  }
  const values = await attempt(SAMPLE, way, "values");
  return values.output === SAMPLE_OUTPUT ? { way, counting: "values" } : undefined;
}
