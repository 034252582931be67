import { Binary, FileCheck } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import type { ChangedFile, FileText } from '../../../app/api/contract';
import { showBytes } from '../../../app/model/text/bytes';
import { textsToCompare } from '../../../app/model/text/compare';
import { useQuery } from '../../state/engine/use-query';
import { ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { loadedLater } from '../../ui/loaded-later';
import { SettingsOrText } from '../project/settings-diff';
import { DiffOptionsButton, useDiffOptions } from './diff-options';

// Monaco is most of the window's weight, so it loads after the first paint.
const DiffEditor = loadedLater(async () => (await import('./diff-editor')).default, <div className="diff" />);

const textOf = (side: FileText | null): string => (side?.kind === 'text' ? side.text : '');
const formatOf = (side: FileText | null): string | null =>
  side?.kind === 'text' ? [side.encoding, side.lineEndings].filter(Boolean).join(' · ') : null;
const sizeOf = (side: FileText | null): string | null => (side && side.kind !== 'text' ? showBytes(side.size) : null);
const fromTo = (from: string | null | undefined, to: string | null | undefined): string =>
  [...new Set([from, to].filter(Boolean))].join(' → ');

type Props = { file: Pick<ChangedFile, 'path' | 'from' | 'to'> };

export function FileDiff({ file }: Props): ReactElement {
  return (
    <SettingsOrText file={file}>
      <TextDiff file={file} />
    </SettingsOrText>
  );
}

function TextDiff({ file }: Props): ReactElement | null {
  const { latest, problem } = useQuery('history.texts', { path: file.path, from: file.from, to: file.to });
  const { whiteSpace, lineEndings } = useDiffOptions();
  const [before, after] = useMemo(
    () => textsToCompare(textOf(latest?.from ?? null), textOf(latest?.to ?? null), { whiteSpace, lineEndings }),
    [latest, whiteSpace, lineEndings],
  );
  if (problem)
    return (
      <div className="details-top">
        <ProblemCallout problem={problem} />
      </div>
    );
  if (!latest) return null;
  const { path, from, to } = latest;
  const opaque = [from, to].find((side) => side && side.kind !== 'text');
  if (opaque) {
    return (
      <Empty icon={Binary} title={opaque.kind === 'large' ? 'Too large to show' : 'Binary file'}>
        {fromTo(sizeOf(from), sizeOf(to))}
      </Empty>
    );
  }

  const mode =
    file.from && file.to && file.from.mode !== file.to.mode ? ` · mode ${file.from.mode} → ${file.to.mode}` : '';
  return (
    <>
      {before === after ? (
        <Empty
          icon={FileCheck}
          title={
            textOf(from) === textOf(to)
              ? 'No line changes'
              : `Only ${whiteSpace ? 'white space changes' : 'the line endings change'}`
          }
        />
      ) : (
        <DiffEditor path={path} before={before} after={after} />
      )}
      <div className="file-format muted cluster">
        <DiffOptionsButton />
        <span className="clip grow">
          {fromTo(formatOf(from), formatOf(to))}
          {mode}
        </span>
      </div>
    </>
  );
}
