import { type ReactElement, useState } from 'react';
import { leastLarge } from '../../../app/model/cleanup/types';
import { suggestedFormatter } from '../../../app/model/rules/kinds/format';
import { parseSize } from '../../../app/model/rules/kinds/large';
import { showBytes } from '../../../app/model/text/bytes';
import { count } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { FormDialog, Labelled, TextField } from '../../ui/form-dialog';
import { PatternMatches, type RuleFormProps, TouchedFiles, typedLines } from './touched-files';

export function LargeDialog({ diagnosis, onAdd, onClose }: RuleFormProps): ReactElement {
  const [typed, setTyped] = useState('1 MB');
  const size = parseSize(typed);
  const largerThan = size && size >= leastLarge ? size : null;
  const sum = (sizes: number[]): number => sizes.reduce((total, each) => total + each, 0);
  const over = (least: number): { path: string; sizes: number[] }[] =>
    diagnosis.paths
      .map(({ path, large = [] }) => ({ path, sizes: large.filter((each) => each > least) }))
      .filter(({ sizes }) => sizes.length)
      .sort((a, b) => sum(b.sizes) - sum(a.sizes));
  const going = largerThan ? over(largerThan) : [];
  const freed = showBytes(sum(going.flatMap(({ sizes }) => sizes)));
  const listed = going.length ? going : over(leastLarge);
  const otherwise = listed.length
    ? 'No file is that large. The largest are:'
    : `No file is larger than ${showBytes(leastLarge)}`;
  return (
    <FormDialog
      title="Remove large files"
      description="Each version over the size leaves the history. The files stay on your disk."
      confirm="Add rule"
      whyNot={!going.length && 'No file is that large.'}
      onConfirm={() => largerThan && onAdd({ kind: 'large', largerThan })}
      onClose={onClose}
    >
      <Labelled label="Larger than">
        <input className="field" value={typed} onChange={(event) => setTyped(event.target.value)} />
      </Labelled>
      {largerThan ? (
        <TouchedFiles
          title={going.length ? `${count(going.length, 'file')} · frees ${freed}, before compression` : otherwise}
          files={listed.map(({ path, sizes }) => [
            path,
            `${showBytes(sum(sizes))} in ${count(sizes.length, 'version')}`,
          ])}
        />
      ) : (
        <small className="muted">Give a size of at least {showBytes(leastLarge)}, such as 500 KB or 10 MB.</small>
      )}
    </FormDialog>
  );
}

function PatternsField({ text, onChange }: { text: string; onChange(text: string): void }): ReactElement {
  return (
    <Labelled label="Files, a pattern on each line">
      <textarea
        className="field mono"
        rows={2}
        spellCheck={false}
        value={text}
        placeholder="*.pdf"
        onChange={(event) => onChange(event.target.value)}
      />
    </Labelled>
  );
}

export function LfsDialog({ diagnosis, onAdd, onClose }: RuleFormProps): ReactElement {
  const [text, setText] = useState('');
  const patterns = typedLines(text).filter((line) => !/^[!#]/.test(line));
  return (
    <FormDialog
      title="Move files to Git LFS"
      description="Commits then hold small pointers, and your disk keeps the real files. Everyone who clones needs Git LFS."
      confirm="Add rule"
      whyNot={!patterns.length && 'Type a pattern first.'}
      onConfirm={() => onAdd({ kind: 'lfs', patterns })}
      onClose={onClose}
    >
      <PatternsField text={text} onChange={setText} />
      <PatternMatches diagnosis={diagnosis} patterns={patterns} />
    </FormDialog>
  );
}

export function FormatDialog({ diagnosis, onAdd, onClose }: RuleFormProps): ReactElement {
  const [text, setText] = useState('*.c\n*.h');
  const [typed, setTyped] = useState(suggestedFormatter);
  const [patterns, command] = [typedLines(text), typed.trim()];

  async function add(): Promise<void> {
    await call('cleanup.allowCommand', { command });
    onAdd({ kind: 'format', patterns, command });
  }

  return (
    <FormDialog
      title="Format all history"
      description="As if the files had always been formatted, so that blame survives and branches do not conflict."
      confirm="Run it and add rule"
      whyNot={(!patterns.length || !command) && 'Type a pattern and a command first.'}
      onConfirm={add}
      onClose={onClose}
    >
      <PatternsField text={text} onChange={setText} />
      <TextField label="Command" mono value={typed} onChange={setTyped} />
      <small className="muted">
        It runs on this computer, once for each version. It reads the file from standard input and prints the result.{' '}
        <code>{'{path}'}</code> stands for the file’s path.
      </small>
      <PatternMatches diagnosis={diagnosis} patterns={patterns} />
    </FormDialog>
  );
}
