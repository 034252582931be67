import type { z } from 'zod';
import type { Entry, Oid } from '../../git/oid';
import { shortId } from '../../text/show';
import type { Guarded } from '../replacements';
import type { Correction } from './corrections';

/** The commits that descend from `from` and lead to `to`, both included. Null leaves that end open. */
export interface Range {
  from: Oid | null;
  to: Oid | null;
}

/** Handed to each kind, so that the window can take its words without loading zod. */
export interface SchemaParts {
  /** By name, since handing over all of zod would put all of it into the bundle. */
  z: Pick<typeof z, 'array' | 'boolean' | 'enum' | 'int' | 'literal' | 'object' | 'string'>;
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
 * `supply` can meet its own result again, and must then leave it as it is.
 */
export interface Behaviour {
  words: Words;
  range?: Range | undefined;
  select?: Selection;
  move?: Move;
  supply?: SuppliedFile | SuppliedLines;
  change?: ByteChange;
  /** For the messages of commits and tags. */
  messages?: MessageChange;
  /** Whether bytes, one character each, hold text that the rule is there to get rid of. */
  seeks?(bytes: string, guarded: Guarded): boolean;
  /** A program that the rule runs, which needs the user's consent. */
  command?: string;
  /** Whether the rule itself may hold a secret, and so must not leave this computer. */
  isConfidential?: boolean;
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
  /** Whether project files and `#include` lines follow. */
  updateReferences?: boolean | undefined;
}

/** What a file at `path` became, so that its references follow a move. */
export interface UpdatedFile {
  path: string;
  move: Move;
  result: Oid;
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
  /** Whether they go after the file's own lines, and so overrule those. */
  overrule?: boolean;
}

/** What Git says of a path: `set`, `unset`, `unspecified` or a value. */
export interface PathAttributes {
  text: string;
  crlf: string;
  eol: string;
  filter: string;
  /** Whether `core.autocrlf` converts what has no attribute. */
  autocrlf: boolean;
}

/** Changes to bytes are made in this order. */
const stages = ['text', 'layout', 'endings', 'storage'] as const;

export function changesOf(rules: readonly Behaviour[]): ByteChange[] {
  return stages.flatMap((stage) => rules.flatMap(({ change }) => (change?.stage === stage ? change : [])));
}

/** A change to files' bytes. It is worked out once for each distinct version and treatment. */
export interface ByteChange {
  /** Equal for equal changes. */
  key: string;
  stage: (typeof stages)[number];
  /** The files that it is for, where the user has named them. */
  patterns?: readonly string[];
  /** Whether it is certain to leave its own result as it is. */
  isRepeatable?: boolean;
  /** Without this, a large binary file is left unread. */
  readsBinaries?: boolean;
  /** Whether a checked-out file is to change too, or must not. Without this it changes only along with other things. */
  onDisk?: 'change' | 'keep';
  /**
   * A stored rule that makes this change, where other threads may work it out for most files: those for which it needs
   * no help but `guarded` and `cannotChange`.
   */
  recipe?: object;
  /** It can give its result as text with one character per byte. */
  rule: Conversion<Buffer, Uint8Array | string, RuleHelp>;
  /** The same, written a second time for the proof, on text with one character per byte. */
  proof: Conversion<string, string, ProofHelp>;
}

export interface Conversion<Given, Result, Help> {
  /** Null leaves a file unread. */
  treatment(path: string, attributes: PathAttributes): string | null;
  /** Null leaves it as it is. */
  convert(content: Given, treatment: string, help: Help): Result | null | Promise<Result | null>;
}

/** What a change cannot do by itself, since it has no input or output. */
export interface RuleHelp {
  guarded: Guarded;
  /** This file, with one character per byte. */
  text(): string;
  /** What a command makes of this file. */
  filter(command: string): Promise<Uint8Array>;
  /** Puts this file into the store of Git LFS, and gives its id there. */
  keepInLfs(): string;
  /** What this file stands for, if it is a pointer of Git LFS and the content is on this computer. */
  contentInLfs(): Promise<Buffer | null>;
  /** Says that this file has what the rule is after, and must not be altered. */
  cannotChange(): void;
}

export interface ProofHelp {
  guarded: Guarded;
  /** What the rule's command gave for this text, if it was ever run on it. */
  filtered: string | undefined;
  sha256(): string;
}

/** On text with one character per byte, once for the rule and once for the proof. */
export type MessageChange = Record<'rule' | 'proof', (message: string, guarded: Guarded) => string>;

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
  /** The files that this change would still alter, and that are not its result. */
  stillUnchanged(change: ByteChange): Promise<FinalFile[]>;
  /** The files that still name, by its old path, something that this move has taken away. */
  stillNaming(move: Move): Promise<FinalFile[]>;
  /** The commits that lack this file, or that have other content where it is to replace it. */
  lacking(file: SuppliedFile): Promise<Oid[]>;
  /** The commits whose file lacks one of these lines. In .gitignore, they are to have followed the plan's moves. */
  lackingLines(path: string, lines: readonly string[]): Promise<Oid[]>;
}

export function describeRange(range: Range | undefined): string {
  const ends = [range?.from && `from ${shortId(range.from)}`, range?.to && `up to ${shortId(range.to)}`];
  return ends.filter(Boolean).join(' ') || 'in every commit';
}

/** The check of a rule that changes bytes. */
export function unchangedBy(change: ByteChange, fault: string): NonNullable<Behaviour['check']> {
  return async (evidence) =>
    (await evidence.stillUnchanged(change)).map(({ commit, path }) => [commit, `${path} ${fault}`]);
}
