import type { ReactElement } from 'react';
import type { Glimpse } from '../../../app/model/cleanup/types';
import { showBytes } from '../../../app/model/text/bytes';
import { show } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { usePlanPart } from '../../state/plan';
import { ProblemCallout } from '../../ui/callout';
import { InfoDialog } from '../../ui/info-dialog';
import { Working } from '../../ui/working';

/** A look inside a file, to decide whether it goes. */
export function GlimpseDialog({ path, onClose }: { path: string; onClose(): void }): ReactElement {
  const { stay } = usePlanPart('scope');
  const { data, problem } = useQuery('cleanup.glimpse', { stay, path });
  return (
    <InfoDialog title={show(path)} description={data ? describe(data) : ''} width={760} onClose={onClose}>
      {problem && <ProblemCallout problem={problem} />}
      {!data && !problem && <Working doing="Reading the file" />}
      {data && data.lines.some(Boolean) && (
        <pre className="glimpse mono" tabIndex={0} role="group" aria-label="Contents">
          {data.lines.join('\n')}
        </pre>
      )}
    </InfoDialog>
  );
}

function describe({ bytes, versions, isText, isWhole, lines }: Glimpse): string {
  const size = versions > 1 ? `The latest of ${versions} versions, ${showBytes(bytes)}.` : `${showBytes(bytes)}.`;
  if (!isText) return `${size} It is not text${lines.length ? ', but these words are in it' : ''}.`;
  return isWhole ? size : `${size} This is its start.`;
}
