// scripts/bundle.js writes the module itself.
declare const letters: string;
export default letters;
