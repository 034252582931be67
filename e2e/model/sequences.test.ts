import { createHash } from 'node:crypto';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextToRedo, nextToUndo, readJournal } from '../../app/engine/journal/journal';
import { Session } from '../../app/engine/session';
import { Refusal } from '../../app/model/refusals/refusal';
import { ask } from '../repos/ask';
import { filesUnder } from '../repos/command';
import { longRunMs, seeded } from '../repos/seeded';
import { tempFolder, type TestRepo } from '../repos/test-repo';
import { byHand, byRespin, project, sequences } from './sequences-actions';

function stateOf(repo: TestRepo) {
  const files = filesUnder(repo.path);
  return {
    refs: repo.refs(),
    head: readFileSync(repo.gitPath('HEAD'), 'utf8'),
    index: repo.git('ls-files', '--stage', '-v').split('\n'),
    files,
    permissions: Object.keys(files).map(
      (path) => `${path} ${(statSync(join(repo.path, path)).mode & 0o777).toString(8)}`,
    ),
  };
}
type State = ReturnType<typeof stateOf>;

const blobId = (text: string) => createHash('sha1').update(`blob ${text.length}\0${text}`, 'latin1').digest('hex');
const stagedIds = ({ index }: State) => index.map((line) => line.split(' ')[2]);
const linesOnDisk = ({ files }: State) => new Set(Object.values(files).flatMap((text) => text.split(/\r?\n/)));
const tipsOf = ({ refs }: State) => refs.map((line) => line.split(' ')[1]);

/** Each version of a file, on disk or staged, is still there, or in a commit, or can be saved from the Timeline. */
async function expectNothingLost(repo: TestRepo, session: Session, before: State, after: State): Promise<void> {
  const safe = new Set([...Object.values(after.files).map(blobId), ...stagedIds(after)]);
  const versions = [
    ...Object.entries(before.files).map(([path, text]) => ({
      path,
      ids: [text, text.replaceAll('\r\n', '\n')].map(blobId),
    })),
    ...stagedIds(before).flatMap((id, n) => (id ? { path: before.index[n], ids: [id] } : [])),
  ];
  const lost = () => versions.filter(({ ids }) => !ids.some((id) => safe.has(id)));
  if (!lost().length) return;
  for (const id of repo.git('rev-list', '--objects', '--no-object-names', ...tipsOf(before)).split('\n')) safe.add(id);
  if (!lost().length) return;
  const parent = tempFolder();
  for (const { id, kept } of await ask(session, 'journal.list', {})) {
    if (kept) await ask(session, 'journal.saveKept', { id, folder: parent });
  }
  for (const text of Object.values(filesUnder(parent))) safe.add(blobId(text));
  expect(lost()).toEqual([]);
}

/** Apply takes no uncommitted line off the disk, and leaves on it none that it took out of the commits. */
function expectCarried(repo: TestRepo, before: State, after: State, oldHead: string): void {
  const linesOf = (commit: string) =>
    new Set(
      repo
        .git('grep', '-h', '', commit)
        .split(/\r?\n/)
        .map((line) => line.trim()),
    );
  const [had, has, committed] = [linesOnDisk(before), linesOnDisk(after), linesOf(oldHead)];
  expect([...had].filter((line) => line && !committed.has(line) && !has.has(line))).toEqual([]);
  const now = linesOf('HEAD');
  expect(['gain', 'debug', 'rate'].filter((line) => committed.has(line) && !now.has(line) && has.has(line))).toEqual(
    [],
  );
}

test(
  'no sequence of Respin, Git and editing loses a byte, and undo and redo are exact',
  async () => {
    const original = project();
    const seen = { sequences: 0, operations: 0, exactReversals: 0, otherReversals: 0, refusals: 0 };
    await fc.assert(
      fc.asyncProperty(sequences, async (actions) => {
        const repo = original.copy();
        let session = await Session.open(repo.path, true);
        /** By operation: the states on either side of its latest apply, undo or redo. */
        const latest = new Map<number, { before: State; after: State }>();
        let known: State | null = null;
        try {
          for (const [count, { kind, n, m }] of actions.entries()) {
            const turn = { repo, session, n, m, fresh: `typed ${count}` };
            if (kind === 'restart') {
              await session.close();
              session = await Session.open(repo.path, true);
              await session.recover();
            } else if (kind in byHand) {
              byHand[kind](turn);
              known = null;
            } else {
              const journal = readJournal(session.repository);
              const isReversal = kind === 'undo' || kind === 'redo';
              const id = isReversal ? (kind === 'undo' ? nextToUndo : nextToRedo)(journal)?.id : journal.length + 1;
              if (!id) continue;
              const before: State = known ?? stateOf(repo);
              const oldHead = isReversal ? null : (await session.snapshot()).refs.head;
              const last = latest.get(id);
              const mustBeExact = isReversal && isDeepStrictEqual(last?.after, before);
              const refusal = await (
                isReversal ? ask(session, 'journal.reverse', { id, direction: kind }) : byRespin[kind](turn)
              ).then(
                () => null,
                (error) =>
                  error instanceof Refusal && !/^git-|unfinished/.test(error.code) ? error : Promise.reject(error),
              );
              const after = (known = stateOf(repo));
              if (mustBeExact) expect({ refusal, ...after }).toEqual({ refusal: null, ...last?.before });
              if (refusal || readJournal(session.repository).length < id) {
                expect(after).toEqual(before);
                if (refusal) seen.refusals++;
                continue;
              }
              await expectNothingLost(repo, session, before, after);
              if (oldHead) expectCarried(repo, before, after, oldHead);
              // After a switch with Git, the reverse of a reversal need not lead back.
              if (!isReversal || mustBeExact) latest.set(id, { before, after });
              else latest.delete(id);
              seen[!isReversal ? 'operations' : mustBeExact ? 'exactReversals' : 'otherReversals']++;
            }
          }
        } finally {
          await session.close();
          rmSync(repo.path, { recursive: true, force: true });
        }
        seen.sequences++;
      }),
      seeded(20),
    );
    if (process.env.RESPIN_RUNS) console.log(seen);
    expect(seen.exactReversals).toBeGreaterThan(seen.sequences / 5);
  },
  longRunMs,
);
