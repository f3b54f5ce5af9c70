import { ownFile } from "../system/builtins.js";

/** @param {import("./compile.js").Options} [options] */
export default function egg(options = {}) {
  const test = /\.egg$/i;
  return {
    /** The user's own rules come later, and so have the last word. @param {import("webpack").Compiler} compiler */
    apply(compiler) {
      compiler.options.module.rules.unshift(
        { test, enforce: "pre", loader: ownFile("commonjs/webpack-loader.cjs"), options },
        { test, resourceQuery: /[?&]raw\b/, type: "asset/source" },
      );
    },
  };
}
