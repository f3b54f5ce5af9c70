// The first try runs in one go, and cannot stop to tidy up. So once it has begun to write files, a signal
// waits until it is done.
import { SIGNALS } from "../system/builtins.js";

let isHolding = false;

export function holdSignals() {
  if (isHolding) return;
  isHolding = true;
  for (const signal of SIGNALS) process.on(signal, obey);
}

/** @param {NodeJS.Signals} signal */
function obey(signal) {
  process.off(signal, obey);
  process.kill(process.pid, signal);
}

/** Lets any signal that has come take effect, and then goes on. @param {() => void} goOn */
export function releaseSignals(goOn) {
  if (!isHolding) return goOn();
  // Node looks for signals between these two.
  setImmediate(() =>
    setImmediate(() => {
      for (const signal of SIGNALS) process.off(signal, obey);
      goOn();
    }),
  );
}
