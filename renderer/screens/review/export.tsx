import { useRef, useState, type ReactElement } from 'react';
import type { Plan } from '../../../app/model/plan/schema';
import { count } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { pickFolder } from '../../state/pick';
import { attempt, notify } from '../../state/notices';
import { usePreview } from '../../state/preview';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Dialog } from '../../ui/dialog';
import { Working } from '../../ui/working';

export async function exportPatches(plan: Plan): Promise<void> {
  const folder = await pickFolder('Save the patches in');
  if (!folder) return;
  const names = await call('review.exportPatches', { plan, folder });
  notify({ tone: 'green', title: `Saved ${count(names.length, 'patch', 'patches')}`, text: folder });
}

export function PullRequestDialog({ plan, onClose }: { plan: Plan; onClose(): void }): ReactElement {
  const { data: text, problem, loading } = useQuery('review.pullRequest', { plan });
  const isApplied = usePreview()?.status === 'unchanged';
  const field = useRef<HTMLTextAreaElement>(null);
  const [copied, setCopied] = useState(false);
  function copy(): void {
    attempt(navigator.clipboard.writeText(field.current?.value ?? '').then(() => setCopied(true)));
  }
  return (
    <Dialog
      title="Pull request text"
      description="Add what the commits are for, then paste it into your pull request or e-mail."
      width={720}
      onClose={onClose}
      footer={
        <>
          <span className="grow muted" role="status">
            {loading ? <Working doing="Writing" /> : copied && 'Copied.'}
          </span>
          <Button large onClick={onClose}>
            Close
          </Button>
          <Button large variant="primary" whyNot={!text && 'There is no text yet.'} onClick={copy}>
            Copy
          </Button>
        </>
      }
    >
      {problem && <ProblemCallout problem={problem} />}
      {!isApplied && (
        <Callout tone="amber">This describes the history after the plan. Apply it before you send the text.</Callout>
      )}
      {text && (
        <textarea
          ref={field}
          className="field mono"
          aria-label="Text"
          rows={20}
          spellCheck={false}
          defaultValue={text}
        />
      )}
    </Dialog>
  );
}
