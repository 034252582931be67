import { Check } from 'lucide-react';
import type { ReactElement } from 'react';
import type { StepResult } from '../../../app/model/preview/types';
import { count, fileName } from '../../../app/model/text/show';
import { useView } from '../../state/view';
import { Badge } from '../../ui/badge';
import type { Tone } from '../../ui/classes';

/** A step's state in a few words. */
export function StepStateBadge({ result }: { result: StepResult }): ReactElement | null {
  const older = useView((view) => (view.oldestFirst ? 'above' : 'below'));
  const badge = (tone: Tone, text: string, title: string): ReactElement => (
    <Badge tone={tone} className="state" title={title}>
      <span className="clip">{text}</span>
    </Badge>
  );
  switch (result.state) {
    case 'clean':
      return <Check role="img" aria-label="applies cleanly" className="applies" />;
    case 'resolved':
      return badge('green', 'resolved', 'It had a conflict, which you have settled.');
    case 'conflict': {
      const open = result.conflicts.filter(({ answer }) => !answer);
      const cause = open[0]?.cause;
      const where = open.length === 1 ? fileName(open[0]?.path ?? '') : count(open.length, 'file');
      return badge(
        'red',
        `conflict in ${where}`,
        cause ? `It depends on “${cause.subject}”.` : 'Two changes meet at the same place.',
      );
    }
    case 'waiting':
      return badge('amber', `waits on the conflict ${older}`, 'It changes a file whose conflict has no answer yet.');
    case 'empty':
      return badge('grey', 'becomes empty', 'It would change nothing here, and is left out.');
    case 'upstream':
      return badge('grey', 'already upstream', 'The new base has this change already.');
    case 'stranded':
      return badge('red', 'nothing to join', 'There is no older commit in the plan for it to go into.');
    case 'unchanged':
    case 'dropped':
      return null;
  }
}
