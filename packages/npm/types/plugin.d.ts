import type plugin from "./plugin.cjs";

export type PluginOptions = plugin.PluginOptions;

/** Makes the plug-in. */
export default function egg(options?: PluginOptions): any;
