import type { Oid } from '../git/oid';
import type { Problem } from '../refusals/refusal';
import type { Warning } from '../refusals/warning';
import type { Rule, RuleOf } from '../rules/schema';

/** The first and last of a run of commits, as positions in `Diagnosis.commits`. */
export type Span = [first: number, last: number];

/** When something was present, and when it changed. */
export interface Lifetime {
  spans: Span[];
  changes: number[];
}

export const leastLarge = 50 << 10;

export interface PathLife extends Lifetime {
  path: string;
  /** All its versions together, before compression. */
  bytes: number;
  /** Whether the checked-out commit has it. */
  current: boolean;
  /** The sizes of its versions that are over `leastLarge`. */
  large?: number[];
}

export interface Finding {
  /** The same from one diagnosis to the next, so that a saved rule finds its row. */
  id: string;
  section: 'remove' | 'unsure' | 'kept' | 'rename';
  title: string;
  why: string;
  paths: string[];
  /** For those of its files about which there is more to say than `why`. */
  reasons?: [path: string, reason: string][];
  recommended: boolean;
  /** The rules that a tick stands for, and those that hold without it. */
  ticked: Rule[];
  unticked: Rule[];
  advice?: string;
}

/** At the top of the work tree. */
export const teamProfileName = '.respin-profile.json';

/** Where someone's verdicts differ from Respin's, as gitignore patterns. */
export interface Corrections {
  remove: string[];
  keep: string[];
}

/** The start of a file's latest version. */
export interface Glimpse {
  bytes: number;
  versions: number;
  isText: boolean;
  /** Of a binary file, the readable runs. */
  lines: string[];
  isWhole: boolean;
}

/** Something to know, which no rule is suggested for. */
export interface Report {
  id: 'missing' | 'ignored' | 'largest' | 'windows';
  title: string;
  why: string;
  items: (Lifetime & { path: string; note: string })[];
}

/** An image in an output folder at a tagged commit: perhaps the only copy of what was shipped. */
export interface TaggedImage {
  tag: string;
  commit: Oid;
  path: string;
  blob: Oid;
}

export interface Diagnosis {
  /** Every commit of the branches and tags that are being cleaned, oldest first. */
  commits: { oid: Oid; subject: string; time: number }[];
  tags: { name: string; position: number }[];
  branches: number;
  tools: { name: string; folders: string[] }[];
  paths: PathLife[];
  findings: Finding[];
  reports: Report[];
  taggedImages: TaggedImage[];
  authors: { name: string; email: string; commits: number }[];
  /** What keeps the tools' output out from now on. */
  ignore: RuleOf<'ignore'>;
  lineEndings: RuleOf<'line-endings'>;
  /** Whether a tool here has a Git of its own that needs `core.autocrlf`. */
  autocrlf: 'recommended' | 'offered' | null;
}

export interface EndingsReport {
  /** Files that had CRLF and would be converted, with when they had it. */
  converted: (Lifetime & { path: string })[];
  leftAlone: (Lifetime & { path: string; note: string })[];
}

export interface Totals {
  commits: number;
  /** In the checked-out commit. */
  files: number;
  /** Every version of every file, before compression. */
  bytes: number;
}

/** What a set of rules does. */
export interface Summary {
  before: Totals;
  after: Totals;
  changes: boolean;
  checked: number;
  dropped: { oid: Oid; subject: string }[];
  removed: readonly string[];
  /** Paths that stay, and under which a file that the user removes also lived. */
  otherNames?: string[];
  /** Binaries and images that stay, with text that is replaced elsewhere. */
  unalterable?: string[];
  warnings: Warning[];
  blockers: Problem[];
  /** What to say when the new ids are exported. */
  aboutIds?: Warning[];
  /** How .gitignore and .gitattributes read in the checked-out commit, before and after. */
  texts: { path: string; before: string; after: string }[];
}

/** A ref or stash that still leads to commits which an operation replaced. */
export interface Holder {
  name: string;
  kind: 'old-history' | 'remote' | 'stash' | 'left-out' | 'work-tree' | 'partial-clone' | 'other';
}

export interface Space {
  bytes: number;
  /** How many operations could still be undone or redone. */
  undoable: number;
  /** How many copies of uncommitted files the Timeline has. */
  kept: number;
  holders: Holder[];
}

/** Something that looks like a password or a key. It never holds the value. */
export interface Secret {
  /** Stands for the value while the repository is open. */
  id: number;
  kind: string;
  /** What the source calls it, if anything. */
  name: string | null;
  places: SecretPlace[];
}

export interface SecretPlace extends Lifetime {
  where: 'file' | 'message' | 'tag';
  /** A file's path, a commit's id or a tag's name. */
  path: string;
  line: number;
  /** Whether the file is the secret and nothing else, as a key file is. */
  isWhole: boolean;
}

/** Where some text is in the history. */
export interface TextFound {
  files: { path: string; versions: number; isBinary: boolean }[];
  messages: number;
}
