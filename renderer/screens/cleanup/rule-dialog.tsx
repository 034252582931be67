import { type ReactElement, useId, useMemo, useState } from 'react';
import type { Diagnosis, PathLife } from '../../../app/model/cleanup/types';
import type { Oid } from '../../../app/model/git/oid';
import { isWithin } from '../../../app/model/git/paths';
import { matcher } from '../../../app/model/git/patterns';
import { isSafePath } from '../../../app/model/git/safe-path';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import type { Range } from '../../../app/model/rules/kinds/kind';
import type { Rule } from '../../../app/model/rules/schema';
import { showBytes } from '../../../app/model/text/bytes';
import { count, show } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { base64Of } from '../../state/engine/upload';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { Dialog } from '../../ui/dialog';
import { RangeField } from './range-field';

export interface RuleRequest {
  kind: 'remove' | 'keep' | 'move' | 'inject';
  /** A pattern, or the path to move, to start with. */
  text?: string;
}

interface RuleDialogProps {
  request: RuleRequest;
  diagnosis: Diagnosis;
  onAdd(rule: Rule): void;
  onClose(): void;
}

const words = {
  remove: ['Remove files', 'They leave the history and stay on your disk.'],
  keep: ['Keep files', 'They stay in the history, whatever another rule removes.'],
  move: ['Move or rename', 'The file or folder gets the new name in every commit, and on your disk.'],
  inject: ['Add a file', 'It is put into the commits, and on your disk. A .gitignore or .gitattributes extends yours.'],
} as const;
const mostMatchesShown = 6;

const tidy = (path: string): string =>
  path
    .trim()
    .replaceAll('\\', '/')
    .replace(/^\.?\/|\/+$|^\.$/g, '');

export function RuleDialog({ request, diagnosis, onAdd, onClose }: RuleDialogProps): ReactElement {
  const { kind } = request;
  const form = useId();
  const [text, setText] = useState(request.text ?? '');
  const [target, setTarget] = useState(kind === 'move' ? (request.text ?? '') : '');
  const [content, setContent] = useState<Oid | null>(null);
  const [replace, setReplace] = useState(false);
  const [updateReferences, setUpdateReferences] = useState(true);
  const [range, setRange] = useState<Range>({ from: null, to: null });
  const [problem, setProblem] = useState<Problem | null>(null);

  const patterns = useMemo(() => text.split('\n').filter((line) => line.trim()), [text]);
  const [from, to] = [tidy(text), tidy(target)];
  const isGoodTarget = isSafePath(to) || (kind === 'move' && target.trim() === '.');
  const matches = useMemo(() => {
    const isMatch = kind === 'move' ? (path: string): boolean => isWithin(path, from) : matcher(patterns);
    return diagnosis.paths.filter(({ path }) => isMatch(path));
  }, [diagnosis, kind, from, patterns]);

  function build(): Rule | null {
    const ranged = range.from || range.to ? { range } : {};
    if (kind === 'remove' || kind === 'keep') return patterns.length ? { kind, patterns, ...ranged } : null;
    if (!isGoodTarget) return null;
    if (kind === 'move')
      return text.trim() && matches.length && from !== to ? { kind, from, to, updateReferences, ...ranged } : null;
    return content && { kind, path: to, content, where: replace ? 'always' : 'missing', ...ranged };
  }
  const rule = build();

  async function choose(file: File | undefined): Promise<void> {
    setContent(null);
    setProblem(null);
    if (!file) return;
    setTarget((typed) => typed || file.name);
    try {
      setContent(
        await call('cleanup.keepFile', {
          base64: await base64Of(file, 'Choose it again, or use "respin cleanup --inject".'),
        }),
      );
    } catch (error) {
      setProblem(problemOf(error));
    }
  }

  const targetField = (label: string): ReactElement => (
    <label className="stack tight">
      {label}
      <input
        className="field mono"
        value={target}
        spellCheck={false}
        onChange={(event) => setTarget(event.target.value)}
      />
      {target.trim() && !isGoodTarget && (
        <small className="muted">Give a path inside the project, as in src/main.c.</small>
      )}
    </label>
  );

  return (
    <Dialog
      title={words[kind][0]}
      description={words[kind][1]}
      onClose={onClose}
      footer={
        <>
          <Button large onClick={onClose}>
            Cancel
          </Button>
          <Button large variant="primary" type="submit" form={form} whyNot={!rule && 'Fill in the rule first.'}>
            Add rule
          </Button>
        </>
      }
    >
      <form
        id={form}
        className="stack rule-form"
        onSubmit={(event) => {
          event.preventDefault();
          if (!rule) return;
          onAdd(rule);
          onClose();
        }}
      >
        {kind === 'inject' ? (
          <>
            <label className="stack tight">
              File
              <input type="file" onChange={(event) => void choose(event.target.files?.[0])} />
            </label>
            {problem && <ProblemCallout problem={problem} />}
            {targetField('Its path in the project')}
            <Checkbox checked={replace} onChange={setReplace}>
              Replace it in commits that have one already
            </Checkbox>
          </>
        ) : kind === 'move' ? (
          <>
            <label className="stack tight">
              File or folder
              <input
                className="field mono"
                value={text}
                spellCheck={false}
                onChange={(event) => setText(event.target.value)}
              />
            </label>
            {targetField('New path, or . for the top folder')}
            <Checkbox checked={updateReferences} onChange={setUpdateReferences}>
              Update project files and #include lines to match
            </Checkbox>
          </>
        ) : (
          <label className="stack tight">
            Patterns, one on each line, as in .gitignore
            <textarea
              className="field mono"
              rows={3}
              placeholder={'*.lst\n/build/'}
              spellCheck={false}
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
          </label>
        )}
        {kind !== 'inject' && text.trim() && <Matches matches={matches} />}
        <RangeField range={range} commits={diagnosis.commits} onChange={setRange} />
      </form>
    </Dialog>
  );
}

function Matches({ matches }: { matches: PathLife[] }): ReactElement {
  const bytes = matches.reduce((sum, life) => sum + life.bytes, 0);
  return (
    <div className="card matches" role="status">
      <strong>
        {matches.length ? `${count(matches.length, 'file')} · ${showBytes(bytes)}` : 'No file matches, in any commit'}
      </strong>
      {!matches.length && <span className="muted">Letter case counts, and folders are separated with /.</span>}
      {matches.slice(0, mostMatchesShown).map(({ path }) => (
        <code key={path} className="muted clip">
          {show(path)}
        </code>
      ))}
      {matches.length > mostMatchesShown && <span className="muted">and {matches.length - mostMatchesShown} more</span>}
    </div>
  );
}
