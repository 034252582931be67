import type { z } from 'zod';
import type { Entry, Oid } from '../../git/oid';
import { shortId } from '../../text/show';
import type { Correction } from './corrections';

/** The commits that descend from `from` and lead to `to`, both included. Null leaves that end open. */
export interface Range {
  from: Oid | null;
  to: Oid | null;
}

/** Handed to each kind, so that the window can take its words without loading zod. */
export interface SchemaParts {
  z: typeof z;
  /** One line of text. */
  line: z.ZodString;
  path: z.ZodString;
  oid: z.ZodType<Oid, Oid>;
  range: z.ZodOptional<z.ZodType<Range, Range>>;
}

/** A kind of clean-up rule: how it is stored, and what one rule of it says, does and must leave behind. */
export interface RuleKind<Schema extends z.ZodObject> {
  name: z.infer<Schema>['kind'];
  schema(parts: SchemaParts): Schema;
  behaviour(rule: z.infer<Schema>): Behaviour;
}

export const ruleKind = <Schema extends z.ZodObject>(kind: RuleKind<Schema>): RuleKind<Schema> => kind;

/**
 * Whatever the rules' order in the plan, their hooks act in this one: select, move, supply, change.
 * All but `select` and `move` can meet their own result again, and must then leave it as it is.
 */
export interface Behaviour {
  words: Words;
  range?: Range | undefined;
  select?: Selection;
  move?: Move;
  supply?: SuppliedFile | SuppliedLines;
  change?: ByteChange;
  /** For authors, committers and taggers. */
  corrections?: readonly Correction[];
  /** The repository's settings to turn on. */
  settings?: readonly string[];
  /** A new commit at the end of each branch, made by another rule. */
  changeOver?: { message: string; rule: Behaviour };
  /** The postcondition: what shows, in the finished commits, that the rule was not carried out. */
  check?(evidence: Evidence): Promise<Fault[]> | Fault[];
}

export interface Words {
  /** Such as "Remove *.o in every commit". */
  sentence: string;
  /** The same in two parts, for a row of the Clean up screen. */
  subject: string;
  detail: string;
  tone: 'remove' | 'keep' | 'convert' | 'add' | 'move';
}

/** Files by their old path, as .gitignore would match it, and by the size of each version. Keeping beats removing. */
export interface Selection {
  verdict: 'remove' | 'keep';
  patterns: readonly string[];
  largerThan?: number;
}

export interface Move {
  from: string;
  to: string;
}

/** It is stored as `git add` would store it there. */
export interface SuppliedFile {
  path: string;
  content: Oid;
  where: 'missing' | 'always';
  executable?: boolean | undefined;
}

/** Lines for the top .gitignore or .gitattributes, which keeps its own. */
export interface SuppliedLines {
  path: '.gitignore' | '.gitattributes';
  lines: readonly string[];
  /** Whether they arrive in a new first commit of their own. */
  inFirstCommit: boolean;
}

/** What Git says of a path: `set`, `unset`, `unspecified` or a value. */
export interface PathAttributes {
  text: string;
  crlf: string;
  eol: string;
  /** Whether `core.autocrlf` converts what has no attribute. */
  autocrlf: boolean;
}

/** A change to files' bytes. It is worked out once for each distinct version and treatment. */
export interface ByteChange {
  /** Equal for equal changes. */
  key: string;
  /** Whether `merge.renormalize` sees past it. */
  isNormalization?: boolean;
  rule: Conversion<Buffer, Uint8Array>;
  /** The same, written a second time for the proof, on text with one character per byte. */
  proof: Conversion<string, string>;
}

export interface Conversion<Given, Result> {
  /** Null leaves a file unread. A large binary file is never read. */
  treatment(path: string, attributes: PathAttributes): string | null;
  /** Null leaves it as it is. */
  convert(content: Given, treatment: string): Result | null;
}

/** One version of a file in the finished history, and a commit that has it. */
export interface FinalFile {
  path: string;
  entry: Entry;
  commit: Oid;
}

export interface FinalCommit {
  oid: Oid;
  /** Author and committer, decoded. */
  people: string[];
}

export type Fault = [commit: Oid, what: string];

/** What the proof knows of the finished commits that a rule covers. None of it comes from the code that runs rules. */
export interface Evidence {
  /** All the rules that cover these commits. */
  rules: readonly Behaviour[];
  commits: readonly FinalCommit[];
  files: readonly FinalFile[];
  /** The files that this rule selects, by every old path that they can have had, and that nothing keeps. */
  stillSelected(): Promise<FinalFile[]>;
  /** The files that this change would still alter. */
  stillUnchanged(change: ByteChange): Promise<FinalFile[]>;
  /** The commits that lack this file, or that have other content where it is to replace it. */
  lacking(file: SuppliedFile): Promise<Oid[]>;
  /** The commits whose file lacks one of these lines. In .gitignore, they are to have followed the plan's moves. */
  lackingLines(path: string, lines: readonly string[]): Promise<Oid[]>;
}

export function describeRange(range: Range | undefined): string {
  const ends = [range?.from && `from ${shortId(range.from)}`, range?.to && `up to ${shortId(range.to)}`];
  return ends.filter(Boolean).join(' ') || 'in every commit';
}
