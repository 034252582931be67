import { useMemo, useRef, useState } from 'react';
import { modes, sameEntry, type Entry } from '../../../../app/model/git/oid';
import { isSafePath } from '../../../../app/model/git/safe-path';
import { setPatches } from '../../../../app/model/plan/patches';
import type { Later, Patch, StepId } from '../../../../app/model/plan/schema';
import { Refusal } from '../../../../app/model/refusals/refusal';
import { show } from '../../../../app/model/text/show';
import { editPlan } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { currentPlan } from '../../../state/plan';

interface State {
  /** Null for a file that was taken out. */
  edits: ReadonlyMap<string, Entry | null>;
  untracked: readonly string[];
  later: Later;
}

export interface FileEdits extends State {
  entryAt(path: string): Entry | null;
  set(path: string, entry: Entry | null): void;
  /** A file's bytes from the user's disk, in place of the file of that path if there is one. */
  add(path: string, from: { file: string } | { base64: string }): Promise<void>;
  rename(path: string, to: string): void;
  /** Refuses a path that no new file can have. */
  requireFree(path: string): void;
  untrack(path: string): void;
  restore(path: string): void;
  setLater(later: Later): void;
  discard(): void;
}

/** The user's edits to the files of one commit. Each goes into the plan at once, so that none waits in a dialog to be lost. */
export function useFileEdits(id: StepId, files: ReadonlyMap<string, Entry>): FileEdits {
  const [earlier] = useState(() => currentPlan().steps.find((step) => step.id === id)?.patches ?? []);
  const staysAlready = earlier.some((patch) => 'later' in patch && patch.later === 'stay');
  const [state, setState] = useState<State>({
    edits: new Map(),
    untracked: [],
    later: staysAlready ? 'stay' : 'carry',
  });
  const latest = useRef(state);
  const [run] = useState(() => `files ${id} ${Date.now()}`);

  const actions = useMemo(() => {
    function update(change: Partial<State>): void {
      const { edits, untracked, later } = (latest.current = { ...latest.current, ...change });
      setState(latest.current);
      const changes = Array.from(edits, ([path, to]) => ({ path, from: files.get(path) ?? null, to })).filter(
        ({ from, to }) => !sameEntry(from, to),
      );
      const patches: Patch[] = [
        ...(changes.length ? [{ kind: 'edit' as const, files: changes, later }] : []),
        ...(untracked.length ? [{ kind: 'untrack' as const, paths: [...untracked] }] : []),
      ];
      const present = currentPlan().steps.find((step) => step.id === id)?.patches ?? [];
      if (patches.length || present.length > earlier.length)
        editPlan((plan) => setPatches(plan, id, () => [...earlier, ...patches]), run);
    }
    const entryAt = (path: string): Entry | null =>
      (latest.current.edits.has(path) ? latest.current.edits.get(path) : files.get(path)) ?? null;
    const set = (...entries: [string, Entry | null][]): void =>
      update({ edits: new Map([...latest.current.edits, ...entries]) });
    function requireFree(path: string): void {
      if (!isSafePath(path))
        throw new Refusal('bad-path', `“${path}” is not a path inside the project.`, 'Write it like src/adc.c.');
      const inTheWay = (other: string): boolean => `${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`);
      const other = [...files.keys(), ...latest.current.edits.keys()].find((each) => inTheWay(each) && entryAt(each));
      if (other)
        throw new Refusal(
          'path-taken',
          `${show(other)} is in the way.`,
          'Choose another name, or delete that file first.',
        );
    }
    return {
      entryAt,
      requireFree,
      set: (path: string, entry: Entry | null) => set([path, entry]),
      async add(path: string, from: { file: string } | { base64: string }) {
        const present = entryAt(path);
        if (!present) requireFree(path);
        set([
          path,
          {
            mode: present?.mode === modes.executable ? present.mode : modes.file,
            oid: await call('files.add', { path, from }),
          },
        ]);
      },
      rename(path: string, to: string) {
        requireFree(to);
        set([to, entryAt(path)], [path, null]);
      },
      untrack: (path: string) => update({ untracked: [...latest.current.untracked, path] }),
      restore(path: string) {
        const { edits, untracked } = latest.current;
        update({
          edits: new Map([...edits].filter(([other]) => other !== path)),
          untracked: untracked.filter((other) => other !== path),
        });
      },
      setLater: (later: Later) => update({ later }),
      discard: () => update({ edits: new Map(), untracked: [] }),
    };
  }, [id, files, earlier, run]);
  return { ...state, ...actions };
}
