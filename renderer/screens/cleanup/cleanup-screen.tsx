import { ChevronDown, GitCommitHorizontal, Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { describeTools } from '../../../app/model/cleanup/describe';
import type { Diagnosis, EndingsReport } from '../../../app/model/cleanup/types';
import type { Progress } from '../../../app/model/host/call';
import type { Problem } from '../../../app/model/refusals/refusal';
import { count } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { usePlanPart } from '../../state/plan';
import { useRevision } from '../../state/repository';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { Menu } from '../../ui/menu';
import { Segmented } from '../../ui/segmented';
import { Working } from '../../ui/working';
import { AllFiles } from './all-files';
import { AuthorsDialog } from './authors-dialog';
import './cleanup.css';
import { CopyDialog } from './copy-dialog';
import { FormatDialog, LargeDialog, LfsDialog } from './file-dialogs';
import { FindingsMap } from './findings-map';
import { Outcome } from './outcome';
import { RuleDialog, type RuleRequest } from './rule-dialog';
import { addRule } from './rule-edits';
import { isTakenOut } from './secret-rules';
import { SecretsList } from './secrets-list';
import { CorrectionsBar } from './team-profile';
import { TextDialog } from './text-dialog';
import { PhraseDialog, ReplaceDialog } from './text-dialogs';
import { useEffects } from './use-effects';
import { useRules } from './use-rules';
import { useSecrets } from './use-secrets';

export function CleanupScreen(): ReactElement {
  const { stay } = usePlanPart('scope');
  const [saves, setSaves] = useState(0);
  const revision = `${useRevision()} ${saves}`;
  const [cancelled, setCancelled] = useState(false);
  const examined = useQuery('cleanup.diagnose', cancelled ? null : { stay }, revision);
  const endings = useQuery('cleanup.endings', examined.data ? { stay } : null, revision);
  const diagnosis = examined.latest;

  if (diagnosis?.commits.length) {
    const reading = examined.loading || endings.loading;
    return (
      <Diagnosed
        diagnosis={diagnosis}
        endings={endings.data ?? null}
        reading={reading}
        progress={endings.progress}
        problem={examined.problem ?? endings.problem}
        onCorrected={() => setSaves(saves + 1)}
      />
    );
  }
  if (diagnosis) {
    return (
      <Empty icon={GitCommitHorizontal} title="No history to clean">
        Once there are commits, this screen shows what does not belong in them.
      </Empty>
    );
  }
  return (
    <div className="empty">
      {examined.problem && <ProblemCallout problem={examined.problem} />}
      {examined.loading && (
        <Working doing="Reading the history" progress={examined.progress} onCancel={() => setCancelled(true)} />
      )}
      {cancelled && <Button onClick={() => setCancelled(false)}>Examine the history</Button>}
    </div>
  );
}

interface DiagnosedProps {
  diagnosis: Diagnosis;
  endings: EndingsReport | null;
  /** Whether the diagnosis is still incomplete, or out of date. */
  reading: boolean;
  /** Of reading the line endings. */
  progress: Progress | null;
  problem: Problem | null;
  onCorrected(): void;
}

const forms = {
  replace: ReplaceDialog,
  phrase: PhraseDialog,
  large: LargeDialog,
  format: FormatDialog,
  lfs: LfsDialog,
};

function Diagnosed({ diagnosis, endings, reading, progress, problem, onCorrected }: DiagnosedProps): ReactElement {
  const rules = useRules(diagnosis, endings);
  const tried = useEffects(diagnosis, rules.rules, reading);
  const effects = reading && progress ? { ...tried, progress: { ...progress, doing: 'Reading line endings' } } : tried;
  const [view, setView] = useState<'findings' | 'secrets' | 'files'>('findings');
  const secrets = useSecrets(diagnosis, reading || (!effects.summary && view !== 'secrets'));
  const [form, setForm] = useState<keyof typeof forms | 'copy' | null>(null);
  const Form = form && form !== 'copy' ? forms[form] : null;
  const [request, setRequest] = useState<RuleRequest | 'authors' | null>(null);
  const [viewing, setViewing] = useState<string | null>(null);
  const [found, where] = describeTools(diagnosis);
  const { commits, branches, tags } = diagnosis;
  const facts = [
    where,
    count(commits.length, 'commit'),
    count(branches, 'branch', 'branches'),
    count(tags.length, 'tag'),
  ];
  const left = secrets.secrets.filter((secret) => !isTakenOut(rules.rules, secret)).length;
  const ask = (wanted: RuleRequest | 'authors') => (): void => setRequest(wanted);

  return (
    <div className="cleanup">
      <section className="pane" aria-label="Diagnosis">
        <div className="pane-header">
          <h2 className="found clip">{found}</h2>
          <span className="muted clip grow">{facts.join(' · ')}</span>
          <Segmented
            label="Show"
            value={view}
            onChange={setView}
            options={[
              ['findings', 'Findings'],
              ['secrets', secrets.secrets.length ? `Secrets (${secrets.secrets.length})` : 'Secrets'],
              ['files', 'All files'],
            ]}
          />
          <Menu
            align="end"
            items={[
              { label: 'Remove files…', hint: 'By pattern, as in .gitignore', run: ask({ kind: 'remove' }) },
              { label: 'Remove files by content…', hint: 'Those that hold a phrase', run: () => setForm('phrase') },
              { label: 'Remove large files…', hint: 'Over a size', run: () => setForm('large') },
              { label: 'Keep files…', hint: 'Whatever another rule says', run: ask({ kind: 'keep' }) },
              { label: 'Move or rename…', hint: 'As if it always had that name', run: ask({ kind: 'move' }) },
              { label: 'Add a file…', hint: 'As if it had always been there', run: ask({ kind: 'inject' }) },
              {
                label: 'Replace text…',
                hint: 'A password or a name, in files and messages',
                run: () => setForm('replace'),
              },
              { label: 'Format all history…', hint: 'With clang-format or the like', run: () => setForm('format') },
              { label: 'Move files to Git LFS…', hint: 'Documents and other large files', run: () => setForm('lfs') },
              { label: 'Correct authors…', hint: 'Names and e-mail addresses', run: ask('authors') },
            ]}
          >
            <Button>
              <Plus /> Add a rule <ChevronDown />
            </Button>
          </Menu>
        </div>
        {view === 'findings' ? (
          <FindingsMap diagnosis={diagnosis} endings={endings} rules={rules} onView={setViewing} onRule={setRequest} />
        ) : view === 'secrets' ? (
          <SecretsList diagnosis={diagnosis} found={secrets} rules={rules} />
        ) : (
          <AllFiles diagnosis={diagnosis} rules={rules} onRule={setRequest} />
        )}
        {view === 'findings' && !reading && (
          <CorrectionsBar diagnosis={diagnosis} rules={rules} onSaved={onCorrected} />
        )}
      </section>
      <Outcome
        diagnosis={diagnosis}
        rules={rules}
        effects={effects}
        reading={reading}
        problem={problem}
        onCopy={() => setForm('copy')}
      >
        {view !== 'secrets' && left > 0 && (
          <Callout
            tone="amber"
            title={`${count(left, 'thing looks', 'things look')} like a secret`}
            actions={<Button onClick={() => setView('secrets')}>Look</Button>}
          />
        )}
      </Outcome>

      {request === 'authors' && <AuthorsDialog diagnosis={diagnosis} rules={rules} onClose={() => setRequest(null)} />}
      {request && request !== 'authors' && (
        <RuleDialog
          request={request}
          diagnosis={diagnosis}
          onAdd={(rule) => rules.edit(addRule(rule, diagnosis))}
          onClose={() => setRequest(null)}
        />
      )}
      {Form && (
        <Form
          diagnosis={diagnosis}
          onAdd={(rule) => rules.edit(addRule(rule, diagnosis))}
          onClose={() => setForm(null)}
        />
      )}
      {form === 'copy' && <CopyDialog diagnosis={diagnosis} trial={effects.trial} onClose={() => setForm(null)} />}
      {viewing && <TextDialog path={viewing} summary={effects.summary} onClose={() => setViewing(null)} />}
    </div>
  );
}
