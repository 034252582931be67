import { Check, Copy } from 'lucide-react';
import { Fragment, useState, type ReactElement } from 'react';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Dialog } from '../../ui/dialog';
import { showHelp } from '../../state/help';
import './about.css';

export function About(): ReactElement {
  const { data, problem } = useQuery('app.about', {});
  const [copied, setCopied] = useState(false);
  const facts = Object.entries(data?.facts ?? {});
  const log = data?.commands.join('\n') || 'None yet.';
  const report = `${facts.map(([name, value]) => `${name}: ${value}`).join('\n')}\n\nGit commands:\n${log}\n`;
  const close = (): void => showHelp(null);

  return (
    <Dialog
      title="About Respin"
      description="A desktop editor for Git history, under the MIT licence. It reports nothing to anyone."
      width={720}
      onClose={close}
      footer={
        <>
          <Button
            large
            disabled={!data}
            onClick={() => attempt(navigator.clipboard.writeText(report).then(() => setCopied(true)))}
          >
            {copied ? <Check /> : <Copy />} {copied ? 'Copied' : 'Copy for a bug report'}
          </Button>
          <Button large onClick={close}>
            Close
          </Button>
        </>
      }
    >
      {problem && <ProblemCallout problem={problem} />}
      <dl className="sheet about-facts">
        {facts.map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
      <p className="muted">
        The latest Git commands. Passwords in addresses are left out; names of branches and files are not, so read it
        before you send it.
      </p>
      <div className="about-log mono" role="log" aria-label="Git commands" tabIndex={0}>
        <pre>{data && log}</pre>
      </div>
    </Dialog>
  );
}
