import type { Versions } from '../../model/conflict/region';
import type { Item, List, Role } from './item';

/** A way of writing items down. `write` gives back exactly what `read` was given. */
export interface Syntax {
  /** Throws `Unreadable`. */
  read(text: string): Item;
  write(file: Item): string;
  /** A value as a person would read it. */
  unescape(value: string): string;
}

/** One kind of project file. To add one, write its module in formats/ and name it in read.ts. */
export interface Format {
  syntax: Syntax;
  recognises(file: Item): boolean;
  /** `above` holds the item's parent first. Their roles are known already. */
  roleOf(item: Item, above: readonly Item[]): Role;
  /** Numbers and counts afresh, in a merged file. */
  finish?(merged: Item, versions: Versions<Item>): Item;
  /** What is wrong with a file whose settings are each sound. A merge must not add to these. */
  clashes?(file: Item): string[];
}

/** The semicolon that ends an XML escape separates nothing. */
export const semicolonList: List = { entries: /(?:&[#\w]+;|[^;])+/g, separator: ';' };

/** Two values for one macro are a conflict, not two macros. */
export const macroName = (macro: string): string => macro.split('=')[0]?.trim() ?? '';

/** "optimization-level" and "OptimizationLevel" both give "Optimization level". */
export function inWords(name: string): string {
  const words = name
    .replace(/[-_]+/g, ' ')
    .replace(/(?<=[a-z]{2})[A-Z](?=[a-z])/g, (first) => ` ${first.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Looks names from a file up safely, whatever they are. */
export const table = (words: Record<string, string>): ReadonlyMap<string, string> => new Map(Object.entries(words));
