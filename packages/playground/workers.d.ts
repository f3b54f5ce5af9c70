// scripts/bundle.js writes the module itself: the text of each worker, with all that it imports.
declare const scripts: Record<"compiler-worker" | "grader" | "worker", string>;
export default scripts;
