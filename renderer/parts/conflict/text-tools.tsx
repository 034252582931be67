import { ArrowDown, ArrowUp, ChevronDown, FoldVertical } from 'lucide-react';
import { useMemo, useSyncExternalStore, type ReactElement } from 'react';
import { create, useStore } from 'zustand';
import { chooseEverywhere, conflictIndexes, resultLines } from '../../../app/model/conflict/document';
import type { Side } from '../../../app/model/conflict/schema';
import { encodingNames, isEncoding, isUtf16, type Encoding } from '../../../app/model/text/encoding-names';
import { describeEndings } from '../../../app/model/text/lines';
import { Button, IconButton } from '../../ui/button';
import { Menu, type MenuEntry } from '../../ui/menu';
import { Segmented } from '../../ui/segmented';
import type { EditedFile } from './edited-file';
import { paneNames } from './wording';

export interface Look {
  inline: boolean;
  showBase: boolean;
  folded: boolean;
}

/** The same for every file. Until the user chooses a layout, the window's width does. */
const useChosenLook = create<Partial<Look>>(() => ({}));
const narrow = '(width < 1100px)';

function watchWidth(changed: () => void): () => void {
  addEventListener('resize', changed);
  return () => removeEventListener('resize', changed);
}

export function useLook(): Look {
  const isNarrow = useSyncExternalStore(watchWidth, () => matchMedia(narrow).matches);
  return { inline: isNarrow, showBase: false, folded: false, ...useChosenLook() };
}

interface Props {
  file: EditedFile;
  look: Look;
  onEncoding(encoding: Encoding): void;
  onSide(side: Side): void;
}

export function TextTools({ file, look, onEncoding, onSide }: Props): ReactElement {
  const { store, fresh } = file;
  const { encoding } = file.opened;
  const { document, current, step, change } = useStore(store);
  const conflicts = useMemo(() => conflictIndexes(fresh), [fresh]);
  const decisions = document.blocks.map(({ decision }) => decision).join();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- typing adds no new kind of ending, and this reads every line
  const endings = useMemo(() => describeEndings(resultLines(document)), [fresh, decisions]);
  const set = useChosenLook.setState;

  const encodings = Object.keys(encodingNames)
    .filter(isEncoding)
    .filter((name) => (isUtf16(encoding) ? name === encoding : !isUtf16(name)))
    .map((name) => ({
      label: `${name} (${encodingNames[name]})`,
      checked: name === encoding,
      run: () => onEncoding(name),
    }));
  const sides = ['placed', 'applied'] as const;
  const whole: MenuEntry[] = [
    ...sides.map((side) => ({
      label: `“${paneNames[side]}” in every conflict`,
      hint: 'Keeps what was merged for you',
      run: () => change((now) => chooseEverywhere(now, side)),
    })),
    'separator',
    ...sides.map((side) => ({
      label: `The whole file from “${paneNames[side]}”`,
      hint: 'Leaves out all the other side’s changes, and resolves the file',
      run: () => onSide(side),
    })),
  ];
  return (
    <>
      <Menu items={encodings}>
        <button
          className="conflict-encoding"
          aria-label={`Encoding: ${encoding}`}
          title="Read the same bytes in another encoding"
        >
          {encoding}
          {document.hasBom && ' with BOM'} <ChevronDown />
        </button>
      </Menu>
      <span className="muted clip conflict-endings">{endings}</span>
      {current !== null && (
        <>
          <IconButton icon={ArrowUp} label="Previous conflict (Shift+F7)" onClick={() => step(-1)} />
          <span className="muted" role="status">
            conflict {conflicts.indexOf(current) + 1} of {conflicts.length}
          </span>
          <IconButton icon={ArrowDown} label="Next conflict (F7)" onClick={() => step(1)} />
        </>
      )}
      <IconButton
        icon={FoldVertical}
        label="Fold unchanged lines"
        aria-pressed={look.folded}
        onClick={() => set({ folded: !look.folded })}
      />
      {file.source.file.base && (
        <Button aria-pressed={look.showBase} onClick={() => set({ showBase: !look.showBase })}>
          Show the original
        </Button>
      )}
      <Segmented
        label="Layout"
        value={look.inline ? 'inline' : 'columns'}
        options={[
          ['columns', 'Columns'],
          ['inline', 'Inline'],
        ]}
        onChange={(layout) => set({ inline: layout === 'inline' })}
      />
      <Menu items={whole} align="end">
        <Button>
          Whole file <ChevronDown />
        </Button>
      </Menu>
    </>
  );
}
