// `eggc run`, in a process of its own.
import { job, report } from "./job.js";
import { runJob } from "./run.js";

report({ end: "started" });
await runJob(job, (mishap) => {
  report(mishap);
  process.exit(1);
});
