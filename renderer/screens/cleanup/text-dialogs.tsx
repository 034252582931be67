import { type ReactElement, useMemo, useState } from 'react';
import type { TextFound } from '../../../app/model/cleanup/types';
import { literalPattern } from '../../../app/model/git/patterns';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import { parseReplacements, removedText, type Replacement } from '../../../app/model/rules/replacements';
import { count } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { type Query, useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { pickFiles } from '../../state/pick';
import { usePlanPart } from '../../state/plan';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { FormDialog, Labelled, TextField } from '../../ui/form-dialog';
import { useDebounced } from '../../ui/use-debounced';
import { Working } from '../../ui/working';
import { type RuleFormProps, TouchedFiles } from './touched-files';

function useFound(lines: string | null): Query<TextFound> {
  const { stay } = usePlanPart('scope');
  const settled = useDebounced(lines);
  const query = useQuery('cleanup.findText', settled && settled === lines ? { stay, lines: settled } : null);
  return { ...query, loading: query.loading || (!!lines && settled !== lines) };
}

function Found({ query: { data, loading, progress, problem } }: { query: Query<TextFound> }): ReactElement | null {
  if (problem) return <ProblemCallout problem={problem} />;
  if (loading)
    return (
      <div className="card">
        <Working doing="Searching every version" progress={progress} />
      </div>
    );
  if (!data) return null;
  const { files, messages } = data;
  const places = [files.length && count(files.length, 'file'), messages && count(messages, 'message')].filter(Boolean);
  return (
    <TouchedFiles
      title={places.length ? `Found in ${places.join(' and ')}` : 'Found nowhere. Letter case counts.'}
      files={files.map(({ path, versions, isBinary }) => [
        path,
        `${count(versions, 'version')}${isBinary ? ', not text' : ''}`,
      ])}
    />
  );
}

function parsed(text: string): { list: Replacement[]; problem: Problem | null } {
  try {
    return { list: parseReplacements(text, 'the list'), problem: null };
  } catch (error) {
    return { list: [], problem: problemOf(error) };
  }
}

export function ReplaceDialog({ onAdd, onClose }: RuleFormProps): ReactElement {
  const [text, setText] = useState('');
  const [inMessages, setInMessages] = useState(true);
  const [keepOnDisk, setKeepOnDisk] = useState(true);
  const { list, problem } = useMemo(() => parsed(text), [text]);
  const found = useFound(list.length ? text : null);

  async function load(): Promise<void> {
    const [file] = await pickFiles('Open a list of replacements');
    if (file) setText(await call('cleanup.readText', { file }));
  }

  return (
    <FormDialog
      title="Replace text"
      description="In every commit. Binaries and firmware images are never altered."
      confirm="Add rule"
      whyNot={!list.length && 'Type a text to find first.'}
      aside={<Button onClick={() => attempt(load())}>Open a list…</Button>}
      onConfirm={() => onAdd({ kind: 'replace', list, in: inMessages ? 'both' : 'files', keepOnDisk })}
      onClose={onClose}
    >
      <Labelled label="Texts to replace, one on each line">
        <textarea
          className="field mono"
          rows={3}
          spellCheck={false}
          value={text}
          placeholder={'old-password\nOld Name==>New Name'}
          onChange={(event) => setText(event.target.value)}
        />
      </Labelled>
      <small className="muted">
        A text becomes <code>{removedText}</code>, or whatever follows <code>{'==>'}</code>. Start a line with{' '}
        <code>glob:</code> or <code>regex:</code> for a pattern.
      </small>
      {problem ? <ProblemCallout problem={problem} /> : <Found query={found} />}
      <Checkbox checked={inMessages} onChange={setInMessages}>
        In the messages of commits and tags too
      </Checkbox>
      <Checkbox checked={keepOnDisk} onChange={setKeepOnDisk}>
        Keep the real text in the files on my disk
      </Checkbox>
    </FormDialog>
  );
}

export function PhraseDialog({ onAdd, onClose }: RuleFormProps): ReactElement {
  const [phrase, setPhrase] = useState('');
  const found = useFound(phrase.trim() ? `literal:${phrase.trim()}==>` : null);
  const paths = found.loading ? [] : (found.data?.files.map(({ path }) => path) ?? []);
  return (
    <FormDialog
      title="Remove files by content"
      description="Every file that ever held the phrase leaves the history, and stays on your disk."
      confirm={paths.length ? `Remove ${count(paths.length, 'file')}` : 'Remove'}
      whyNot={!paths.length && 'No file has been found.'}
      onConfirm={() => onAdd({ kind: 'remove', patterns: paths.map(literalPattern) })}
      onClose={onClose}
    >
      <TextField label="Phrase, such as a line of a vendor’s licence" value={phrase} onChange={setPhrase} />
      <Found query={found} />
    </FormDialog>
  );
}
