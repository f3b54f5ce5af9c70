// scripts/bundle.js writes the module itself: the text of each worker, with all that it imports.
declare const scripts: Record<"compiler" | "runtime", string>;
export default scripts;
