import type { ReactElement } from 'react';
import type { ChangedFile } from '../../../app/api/contract';
import { show } from '../../../app/model/text/show';
import { Badge } from '../../ui/badge';
import type { Tone } from '../../ui/classes';

const marks: Record<ChangedFile['status'] | 'conflicted', [letter: string, Tone]> = {
  added: ['A', 'green'],
  deleted: ['D', 'red'],
  modified: ['M', 'grey'],
  renamed: ['R', 'purple'],
  conflicted: ['!', 'red'],
};

export function FileMark({ status }: { status: keyof typeof marks }): ReactElement {
  const [letter, tone] = marks[status];
  return (
    <Badge tone={tone} className="file-mark" title={status}>
      {letter}
    </Badge>
  );
}

export function FileLabel({
  file: { status, path, oldPath, lines },
  conflicted,
}: {
  file: ChangedFile;
  conflicted?: boolean;
}): ReactElement {
  const name = show(status === 'renamed' ? `${oldPath} → ${path}` : path);
  return (
    <>
      <FileMark status={conflicted ? 'conflicted' : status} />
      <span className="clip grow path" title={name}>
        <bdi dir="ltr">{name}</bdi>
      </span>
      {!lines && <span className="muted">binary</span>}
      {!!lines?.added && <code className="lines-added">+{lines.added}</code>}
      {!!lines?.removed && <code className="lines-removed">−{lines.removed}</code>}
    </>
  );
}
