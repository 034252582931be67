import { useMemo, type ReactElement } from 'react';
import type { ConflictFile } from '../../../app/model/conflict/conflict';
import type { Side } from '../../../app/model/conflict/schema';
import type { Oid } from '../../../app/model/git/oid';
import { gitLines } from '../../../app/model/text/lines';
import { shortId } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import type { MergeStore } from './merge-store';

interface Props {
  store: MergeStore;
  file: ConflictFile;
  index: number;
  side: Side;
  commit: Oid;
}

/** Names the commit that gave one side of a conflict its lines. */
export function LastChange({ store, file, index, side, commit }: Props): ReactElement | null {
  const lines = useMemo(() => {
    const texts = store
      .getState()
      .document.blocks.map(({ region }) => (region.kind === 'same' ? region.text : region[side]));
    return { first: gitLines(texts.slice(0, index).join('')).length + 1, count: gitLines(texts[index] ?? '').length };
  }, [store, index, side]);
  const blob = file[side]?.oid;
  const { data } = useQuery(
    'conflict.lastChange',
    blob && lines.count ? { commit, path: file.path, blob, lines } : null,
  );
  if (!data || data.oid === commit) return null;
  return (
    <span
      className="merge-origin muted clip"
      title={`These lines were last changed by ${shortId(data.oid)} ${data.subject}`}
    >
      last changed in “{data.subject}”
    </span>
  );
}
