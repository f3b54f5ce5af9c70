// scripts/bundle.js writes the module itself.
declare const packed: { byRank: number[]; letters: string };
export default packed;
