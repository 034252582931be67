import type { ReactElement } from 'react';
import type { CommitInfo } from '../../../app/api/contract';
import { shortId } from '../../../app/model/text/show';
import { formatDay } from '../../ui/format';

export function Byline({
  commit: { author, oid, parents, signed },
}: {
  commit: Pick<CommitInfo, 'author' | 'oid' | 'parents' | 'signed'>;
}): ReactElement {
  return (
    <p className="muted">
      <span title={author.email}>{author.name}</span> · {formatDay(author.time)} ·{' '}
      <code title={oid}>{shortId(oid)}</code>
      {parents.length > 1 && ' · merge'}
      {signed && ' · signed'}
    </p>
  );
}
