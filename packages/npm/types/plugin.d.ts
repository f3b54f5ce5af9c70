import type { Import } from "./index.js";

export interface PluginOptions {
  /** Host modules. Paths start from the current folder. */
  imports?: Import[];
  /** As `-O`: speed before looks. */
  optimize?: boolean;
  comments?: boolean;
}

/** Makes the plug-in. It has no type of its own, so that no bundler's types need be installed. */
export default function egg(options?: PluginOptions): any;
