import type { Import } from "./index.cjs";

declare namespace egg {
  interface PluginOptions {
    /** Host modules. Paths start from the current folder. */
    imports?: Import[];
    /** As `-O`: speed before looks. */
    optimize?: boolean;
    comments?: boolean;
  }
  export { egg as default, PluginOptions };
}

/** Makes the plug-in. It has no type of its own, so that no bundler's types need be installed. */
declare function egg(options?: egg.PluginOptions): any;

export = egg;
