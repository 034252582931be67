import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { mergedMode } from '../../../app/model/conflict/conflict';
import {
  acceptSuggestions,
  isUndecided,
  suggest,
  suggestionFor,
  typedMarkers,
} from '../../../app/model/conflict/document';
import type { Answer, HunkAnswers } from '../../../app/model/conflict/schema';
import { modes, type Oid } from '../../../app/model/git/oid';
import { type Problem, problemOf } from '../../../app/model/refusals/refusal';
import type { Encoding } from '../../../app/model/text/encoding-names';
import { count, listOf } from '../../../app/model/text/show';
import { attempt } from '../../state/notices';
import { Button } from '../../ui/button';
import { Checkbox } from '../../ui/checkbox';
import { Dialog } from '../../ui/dialog';
import { hasCommandKey, undoOrRedo } from '../../ui/keys';
import type { EditedFile } from './edited-file';
import { Frame, Note, type Surround } from './frame';
import { TextTools, useLook } from './text-tools';
import type { MergeEditor } from './use-edited-file';

interface Props extends Surround {
  file: EditedFile;
  Editor: MergeEditor;
  resolve(given: { answer: Answer; lesson?: HunkAnswers }): Promise<void>;
  onEncoding(encoding: Encoding): void;
  onEarlierDisk(disk: Oid): void;
  onCount(undecided: number): void;
}

/** A file that is merged line by line. */
export function TextConflict({
  file,
  Editor,
  resolve,
  onEncoding,
  onEarlierDisk,
  onCount,
  ...surround
}: Props): ReactElement {
  const { item } = surround;
  const { store, source, opened } = file;
  const { workedOn } = opened;
  const document = useStore(store, (state) => state.document);
  const isEdited = useStore(store, (state) => state.past.length > 0);
  const { change } = store.getState();
  const look = useLook();
  const [markers, setMarkers] = useState<number[]>([]);
  const [failure, setFailure] = useState<{ problem: Problem; of: typeof document }>();
  const [mode, setMode] = useState(mergedMode(source.file));
  const [saving, setSaving] = useState(false);

  const undecided = document.blocks.filter(isUndecided).length;
  const suggested = document.blocks.filter(({ decision }) => decision === 'suggested').length;
  const simple = useMemo(() => document.blocks.filter((block) => suggestionFor(block) !== null).length, [document]);
  useEffect(() => onCount(undecided), [onCount, undecided]);

  function finish(despiteMarkers = false): void {
    const found = despiteMarkers ? [] : typedMarkers(document);
    if (undecided || saving) return;
    setMarkers(found);
    if (found.length) return;
    setSaving(true);
    file
      .finish(mode)
      .then(resolve)
      .catch((error: unknown) => setFailure({ problem: problemOf(error), of: document }))
      .finally(() => setSaving(false));
  }

  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const direction = undoOrRedo(event);
      const inEditor = event.target instanceof Element && event.target.closest('.merge-editor, [role=dialog]');
      if (event.key === 'F7') store.getState().step(event.shiftKey ? -1 : 1);
      else if (hasCommandKey(event) && event.key === 'Enter') finish();
      else if (direction && !inEditor) store.getState()[direction]();
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener('keydown', onKey, true);
    return () => removeEventListener('keydown', onKey, true);
  });

  async function startAgain(): Promise<void> {
    file.startAgain();
    await file.save();
    if (item.answer) item.reopen?.();
  }

  const buttons = (
    <>
      {!source.file.base && source.file.placed?.mode !== source.file.applied?.mode && (
        <Checkbox checked={mode === modes.executable} onChange={(on) => setMode(on ? modes.executable : modes.file)}>
          Executable
        </Checkbox>
      )}
      <Button onClick={() => attempt(startAgain())}>Start this file again</Button>
      <Button
        variant="primary"
        large
        disabled={saving}
        whyNot={undecided > 0 && 'Decide every conflict of this file first'}
        onClick={() => finish()}
      >
        Mark resolved
      </Button>
    </>
  );
  const tools = (
    <TextTools
      {...{ file, look, onEncoding }}
      onSide={(side) => attempt(resolve({ answer: { kind: 'side', side } }))}
    />
  );
  const hint = item.answer
    ? isEdited
      ? 'Your changes count once you mark the file resolved again.'
      : 'This file is resolved. You can still change it.'
    : undefined;
  return (
    <Frame {...surround} {...{ tools, buttons, hint }}>
      {workedOn ? (
        <Note tone="amber" action={<Button onClick={() => onEarlierDisk(workedOn)}>Use my work here instead</Button>}>
          Another program saved this file, with changes to lines that you had worked on here. The result shows its
          version.
        </Note>
      ) : (
        opened.resumed && <Note>This file was worked on in another program. The result goes on from there.</Note>
      )}
      {opened.mixedEncodings && (
        <Note tone="amber">
          One side is UTF-8 and the other is not. Each line keeps its own bytes, so some may look garbled.
        </Note>
      )}
      {suggested > 0 ? (
        <Note tone="amber" action={<Button onClick={() => change(acceptSuggestions)}>Accept all</Button>}>
          {count(suggested, 'suggestion')} in the result. Nothing counts until you have accepted it.
        </Note>
      ) : (
        simple > 0 && (
          <Note tone="blue" action={<Button onClick={() => change(suggest)}>Resolve simple conflicts</Button>}>
            In {count(simple, 'conflict')} the sides changed different words, or only white space or line endings.
          </Note>
        )
      )}
      <Editor store={store} file={source.file} headings={item.headings} {...look} />
      {failure?.of === document && (
        <Note tone="red">
          <strong>{failure.problem.message}</strong> {failure.problem.cure}
        </Note>
      )}
      {markers.length > 0 && (
        <Dialog
          title="The result has conflict markers"
          description={`See ${markers.length > 1 ? 'lines' : 'line'} ${listOf(markers.map(String))}. Markers would be committed as they are, and source code with them does not compile.`}
          onClose={() => setMarkers([])}
          footer={
            <>
              <Button variant="primary" onClick={() => setMarkers([])}>
                Keep editing
              </Button>
              <Button onClick={() => finish(true)}>They belong there</Button>
            </>
          }
        />
      )}
    </Frame>
  );
}
