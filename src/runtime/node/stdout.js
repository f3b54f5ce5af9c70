// Lets Node's own standard output serve a program that never yields to the event loop.

/**
 * Such a program would queue its output without bound, and never learn that the reader has left.
 * So writes block, and one that fails ends the process.
 * @param {(problem: string) => void} onProblem Not called for a reader that has seen enough.
 */
export function keepOutputFlowing(onProblem) {
  for (const stream of [process.stdout, process.stderr])
    Reflect.get(stream, "_handle")?.setBlocking?.(true);

  /** @param {NodeJS.ErrnoException} error */
  function leave(error) {
    const hasSeenEnough = error.code === "EPIPE" || error.code === "ECONNRESET";
    if (!hasSeenEnough) onProblem(`cannot write to standard output: ${error}`);
    process.exit(hasSeenEnough ? 0 : 2);
  }

  const { stdout } = process;
  const { write } = stdout;
  stdout.on("error", leave);
  stdout.write = (/** @type {any[]} */ ...args) => {
    const result = Reflect.apply(write, stdout, args);
    if (stdout.errored) leave(stdout.errored);
    return result;
  };
}

/**
 * Ctrl-C or a stack overflow may strike in the middle of a write. The stream would then wait for
 * that write for ever, and hold back all that follows.
 */
export function finishBrokenWrite() {
  const state = Reflect.get(process.stdout, "_writableState");
  if (state.writing) state.onwrite();
}
