/// <reference path="./modules.d.ts" />

export interface Position {
  /** From 1, as are the columns. */
  line: number;
  column: number;
  utf16Column: number;
}

/** An error or a warning, as `--message-format json` prints it. */
export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  help: string | null;
  file: string;
  line: number | null;
  column: number | null;
  labels: { message: string; start: Position; end: Position }[];
  /** The message as people see it, with the source line. */
  rendered: string;
}

/** What a bad program throws. */
export interface EggError extends Error {
  diagnostic: Diagnostic;
}

/**
 * A module whose named exports join the top scope: the specifier that the code is to import, with
 * the module's text or its names. If the specifier ends in `.egg`, the text is Egg. `"eggc/extras"`
 * needs nothing more, and under Node neither does a path or the name of a package.
 */
export type Import =
  string | { specifier: string; source: string } | { specifier: string; names: string[] };

export interface ReadOptions {
  /** The name in messages and source maps. */
  filename?: string;
  /** By default, that of the file name's extension, or else Egg. */
  language?: "egg" | "seqalt";
}

export interface Options extends ReadOptions {
  /** By default a script, or a module if there are imports. */
  format?: "script" | "esm" | "html";
  minify?: boolean;
  /** As `-O`: speed before looks. */
  optimize?: boolean;
  comments?: boolean;
  /** Add comments that say why the code is as it is. Not with `minify`. */
  explain?: boolean;
  sourceMap?: boolean;
  imports?: Import[];
}

export interface RunOptions extends ReadOptions {
  /** Its own properties join the top scope. The object is not changed. */
  scope?: object;
  /** As `-O`. */
  optimize?: boolean;
  /** Those that can go into a script, so none that has only `names`. */
  imports?: Import[];
}

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Output {
  code: string;
  /** `null` unless `sourceMap` asked for it. */
  map: SourceMap | null;
  warnings: Diagnostic[];
}

export type Tree =
  | { type: "value"; value: string | number }
  | { type: "word"; name: string }
  | { type: "apply"; operator: Tree; args: Tree[] }
  | { type: "sequence"; bracket: string; items: Tree[] };

/** Compiles a program. Bytes are decoded as a file is. A bad program throws an {@link EggError}. */
export function compile(text: string | Uint8Array, options?: Options): Output;

/**
 * Compiles a program, runs it and returns its value. The program's own errors are {@link EggError}s.
 * Egg is no sandbox, so run only text that you trust.
 */
export function run<Value = any>(text: string | Uint8Array, options?: RunOptions): Value;

/** Parses a program. A bad one throws an {@link EggError}. */
export function syntaxTree(text: string | Uint8Array, options?: ReadOptions): Tree;

/** Lays Egg out as `eggc fmt` does, 80 wide by default. A bad program throws an {@link EggError}. */
export function format(text: string, options?: { filename?: string; width?: number }): string;
