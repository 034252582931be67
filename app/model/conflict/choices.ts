import type { PathEdit } from '../git/changes';
import { modes, type Entry } from '../git/oid';
import { shortId, show } from '../text/show';
import type { Conflict, ConflictFile } from './conflict';
import type { Answer, Side } from './schema';

export interface WholeChoice {
  title: string;
  detail: string;
  /** The side whose wish this is. */
  side: Side | null;
  answer: Answer;
  /** What ends up in the file, for showing it. */
  entry: Entry | null;
}

export interface Question {
  happened: string;
  choices: WholeChoice[];
}

const sides = ['placed', 'applied'] as const;
const who = { placed: 'the history already in place', applied: 'the commit being applied' };
const Who = { placed: 'The history already in place', applied: 'The commit being applied' };
const other = (side: Side): Side => (side === 'placed' ? 'applied' : 'placed');

/** A conflict in plain words, with the answers that settle it as a whole. */
export function questionOf(conflict: Conflict): Question {
  const { kind, files, path } = conflict;
  const name = show(path);
  const fileOf = (side: Side): ConflictFile | undefined => files.find((file) => file[side]);
  const entryOf = (side: Side): Entry | null => fileOf(side)?.[side] ?? null;
  const pathOf = (side: Side): string => show(fileOf(side)?.path ?? path);
  const each = (words: (side: Side) => [title: string, detail: string]): WholeChoice[] =>
    sides.map((side) => {
      const [title, detail] = words(side);
      return { title, detail, side, answer: { kind: 'side', side }, entry: entryOf(side) };
    });
  const another = (title: string, detail: string, edits: [string, Entry | null][]): WholeChoice => ({
    title,
    detail,
    side: null,
    answer: { kind: 'files', files: edits.map(([path, entry]) => ({ path, entry })) },
    entry: null,
  });
  const lost = (side: Side): string => `What ${who[other(side)]} did to it is left out.`;
  const keeper = entryOf('placed') ? 'placed' : 'applied';

  switch (kind) {
    case 'modify/delete':
    case 'rename/delete':
      return {
        happened: `${Who[other(keeper)]} does not have this file any more, but ${who[keeper]} ${kind === 'rename/delete' ? `renamed it to ${pathOf(keeper)}` : 'changed it'}.`,
        choices: each((side) =>
          side === keeper
            ? ['Keep the file', `${pathOf(side)} stays, as ${who[side]} has it.`]
            : ['Delete the file', lost(side)],
        ),
      };
    case 'rename/rename':
      return {
        happened:
          'Each side gave this file a different name. If their changes to it clash too, you decide on those next.',
        choices: [
          ...each((side) => [`Call it ${pathOf(side)}`, `The name that ${who[side]} gave it.`]),
          another(
            'Keep both names',
            'There will be two files.',
            files.map((file) => [file.path, file.placed ?? file.applied]),
          ),
        ],
      };
    case 'file/folder':
      return {
        happened: `${name} is a file in ${who[keeper]} and a folder in ${who[other(keeper)]}. It cannot be both.`,
        choices: [
          ...each((side) =>
            side === keeper
              ? ['Keep the file', 'The folder is deleted, with everything in it.']
              : ['Keep the folder', 'The file is deleted.'],
          ),
          another('Keep both', `The file is renamed to ${name}.file.`, [
            ...files.map((file): [string, null] => [file.path, null]),
            [`${path}.file`, entryOf(keeper)],
          ]),
        ],
      };
    case 'folder-rename': {
      const [file] = files;
      const entry = file?.placed ?? file?.applied;
      if (!file || !entry) {
        return {
          happened: `One side split up the folder ${name}, and the other added files to it. Git cannot tell where they belong.`,
          choices: [another('Leave the new files where they are', 'You can move them in a later commit.', [])],
        };
      }
      const elsewhere = conflict.movedFrom;
      const moved: [string, Entry | null] = [file.path, null];
      return {
        happened: 'One side renamed a folder, and the other put a file into the old one.',
        choices: [
          another(`Put it at ${show(file.path)}`, 'It follows its folder.', [[file.path, entry]]),
          ...(elsewhere
            ? [another(`Leave it at ${show(elsewhere)}`, 'The old folder stays.', [moved, [elsewhere, entry]])]
            : []),
          another('Delete the file', 'It is left out of this commit.', [moved]),
        ],
      };
    }
    case 'file/link':
      return {
        happened: `${name} is an ordinary file on one side and a symbolic link on the other.`,
        choices: each((side) => [
          entryOf(side)?.mode === modes.symlink ? 'Keep the link' : 'Keep the file',
          lost(side),
        ]),
      };
    case 'symlink':
      return {
        happened: 'Each side points this symbolic link at something else.',
        choices: each((side) => [`Use the link from ${who[side]}`, lost(side)]),
      };
    case 'submodule':
      return {
        happened: `${name} is a submodule, another repository inside this one, and the sides want different things there.`,
        choices: each((side) => {
          const entry = entryOf(side);
          const what = entry?.mode === modes.submodule ? `Use its commit ${shortId(entry.oid)}` : 'Keep the file';
          return [what, `As ${who[side]} has it. The submodule’s own files are not touched.`];
        }),
      };
    case 'mode':
      return {
        happened: 'The contents are the same, but only one side marks this file as a program that can be run.',
        choices: each((side) => [
          entryOf(side)?.mode === modes.executable ? 'Make it executable' : 'Keep it an ordinary file',
          `As ${who[side]} has it.`,
        ]),
      };
    case 'content':
    case 'add/add':
    case 'binary':
      return {
        happened: files[0]?.base ? 'Both sides changed this file.' : 'Both sides added a file of this name.',
        choices: each((side) => [`Use the whole file from ${who[side]}`, lost(side)]),
      };
  }
}

/** What an answer puts at each of a conflict's paths. */
export function filesOf({ files }: Conflict, answer: Answer): PathEdit[] {
  return answer.kind === 'files' ? answer.files : files.map((file) => ({ path: file.path, entry: file[answer.side] }));
}
