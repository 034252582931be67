import { useEffect, useRef, useState } from 'react';
import type { Source } from '../../../app/api/contract';
import { mergeableFile } from '../../../app/model/conflict/conflict';
import type { HunkAnswers } from '../../../app/model/conflict/schema';
import type { Oid } from '../../../app/model/git/oid';
import { problemOf, type Problem } from '../../../app/model/refusals/refusal';
import type { Encoding } from '../../../app/model/text/encoding-names';
import { call } from '../../state/engine/client';
import type { ConflictItem } from './conflict-source';
import { blobOf, EditedFile } from './edited-file';

export type MergeEditor = typeof import('./merge-editor').default;

/** Monaco is large, so it stays out of the first paint. */
export async function loadEditor(): Promise<MergeEditor> {
  return (await import('./merge-editor')).default;
}

export type Loaded =
  | { kind: 'loading' }
  | { kind: 'failed'; problem: Problem }
  | { kind: 'text'; file: EditedFile; Editor: MergeEditor; disk: Oid | null }
  | { kind: 'whole' | 'binary' | 'too-large'; disk: Oid | null };

async function load(
  item: ConflictItem,
  hunkAnswers: HunkAnswers[],
  chosen: Encoding | null,
  earlierDisk: Oid | null,
): Promise<Loaded> {
  const { disk, ...rest } = await item.readSource();
  const file = mergeableFile(item.conflict);
  if (!file) return { kind: 'whole', disk };
  // Once answered, the file on disk is the answer, and no longer Git's draft.
  const source: Source = { ...rest, file, disk: item.answer ? null : (earlierDisk ?? disk) };
  const answer = item.answer && (disk ?? blobOf(item.answer));
  const [opened, Editor] = await Promise.all([
    call('conflict.open', { source, chosen, answer, hunkAnswers }),
    loadEditor(),
  ]);
  return typeof opened === 'string'
    ? { kind: opened, disk }
    : { kind: 'text', file: new EditedFile(source, opened, answer), Editor, disk };
}

/**
 * Opens a conflict's file, again when its encoding is changed or its answer changes from outside the editor.
 * With `earlierDisk`, it goes on from that version of the file rather than from the one on disk.
 */
export function useEditedFile(
  item: ConflictItem,
  hunkAnswers: HunkAnswers[],
  chosen: Encoding | null,
  earlierDisk: Oid | null,
): Loaded {
  const [loaded, setLoaded] = useState<Loaded>({ kind: 'loading' });
  const latest = useRef({ item, hunkAnswers });
  useEffect(() => void (latest.current = { item, hunkAnswers }));
  const answer = JSON.stringify(item.answer);

  useEffect(() => {
    let wanted = true;
    let file: EditedFile | undefined;
    const flush = (): void => file?.flush();
    load(latest.current.item, latest.current.hunkAnswers, chosen, earlierDisk).then(
      (result) => {
        if (!wanted) return;
        if (result.kind === 'text') file = result.file;
        if (chosen) file?.saveSoon();
        setLoaded(result);
      },
      (error: unknown) => wanted && setLoaded({ kind: 'failed', problem: problemOf(error) }),
    );
    addEventListener('pagehide', flush);
    return () => {
      wanted = false;
      removeEventListener('pagehide', flush);
      flush();
    };
  }, [answer, chosen, earlierDisk]);
  return loaded;
}
