import { memo, type ReactNode } from 'react';
import type { ConflictFile } from '../../../app/model/conflict/conflict';
import { type Block, type Choice, choose, decide } from '../../../app/model/conflict/document';
import type { Version } from '../../../app/model/conflict/region';
import type { Side } from '../../../app/model/conflict/schema';
import { RefBadge } from '../../ui/badge';
import type { Heading } from './conflict-source';
import { LastChange } from './last-change';
import { barHeight, inlineHeight, type Pane } from './layout';
import type { MergeStore } from './merge-store';
import { wordMarks } from './word-marks';
import { decisionNames, paneNames } from './wording';

interface Props {
  store: MergeStore;
  file: ConflictFile;
  pane: Pane;
  headings: Record<Side, Heading>;
  block: Block;
  index: number;
  number: number;
  top: number;
  inline: readonly Version[];
  isCurrent: boolean;
  onPickLines(index: number): void;
}

/** What one pane shows above a conflict. */
export const HunkBar = memo(function HunkBar(props: Props): ReactNode {
  const { store, file, pane, headings, block, index, number, top, inline, isCurrent, onPickLines } = props;
  const { decision } = block;
  const { change, goTo } = store.getState();
  const pick = (choice: Choice | 'open'): void => change((document) => choose(document, index, choice));
  // Only the current conflict is in the tab order: F7 moves between conflicts.
  const tabIndex = isCurrent ? 0 : -1;
  const names = inline.length
    ? { ...decisionNames, 'placed-first': 'Both, upper first', 'applied-first': 'Both, lower first' }
    : decisionNames;

  const use = (side: Side): ReactNode => (
    <button aria-label="Use this" aria-pressed={decision === side} tabIndex={tabIndex} onClick={() => pick(side)}>
      {decision === side
        ? '✓ Use this'
        : inline.length
          ? 'Use this ↓'
          : side === 'placed'
            ? 'Use this →'
            : '← Use this'}
    </button>
  );
  const origin = (side: Side): ReactNode => {
    const { commit } = headings[side];
    return isCurrent && commit && <LastChange {...{ store, file, index, side, commit }} />;
  };
  const button = (key: number, label: ReactNode, run: () => void, title?: string): ReactNode => (
    <button key={key} tabIndex={tabIndex} onClick={run} title={title}>
      {label}
    </button>
  );
  const hasLinesToPick = Math.max(block.sides.placed.length, block.sides.applied.length) > 1;
  const pickLines = hasLinesToPick && button(9, 'Lines…', () => onPickLines(index), 'Take single lines from each side');
  // Two buttons that are both cut short to "Both…" could not be told apart.
  const both = (key: number, choice: 'placed-first' | 'applied-first'): ReactNode => {
    const label = (
      <>
        <span className="merge-roomy">{names[choice]}</span>
        <span className="merge-tight" aria-hidden>
          {names[choice].replace('Both, ', '')}
        </span>
      </>
    );
    return button(key, label, () => pick(choice), names[choice]);
  };
  const state = (
    <span key="state" className="merge-state" data-decision={decision}>
      {decision === 'open' ? 'To decide' : `${decision === 'suggested' ? '' : '✓ '}${names[decision]}`}
    </span>
  );
  const choices =
    decision === 'open'
      ? [
          state,
          both(0, 'placed-first'),
          both(1, 'applied-first'),
          button(2, 'Neither', () => pick('neither'), 'Keep these lines as they were before either change'),
        ]
      : [
          state,
          decision === 'suggested' &&
            button(1, 'Accept', () => change((document) => decide(document, index, 'simple'))),
          button(0, 'Decide again', () => pick('open')),
        ];

  return (
    <div
      className="merge-hunk"
      role="group"
      aria-label={`Conflict ${number}`}
      data-current={isCurrent}
      style={{ top }}
      onClickCapture={(event) => {
        store.setState({ current: index });
        // The pressed button may be about to go, and the keys must still reach the editor.
        event.currentTarget.closest<HTMLElement>('.merge-editor')?.focus({ preventScroll: true });
      }}
      onFocus={(event) => event.target.matches(':focus-visible') && goTo(index)}
    >
      {inline.map((version) => (
        <div
          key={version}
          className={`merge-inline merge-tint-${version}`}
          style={{ height: inlineHeight(block, version) }}
        >
          <div className="merge-bar" style={{ height: barHeight }}>
            {version !== 'base' && use(version)}
            {version !== 'base' && pickLines}
            <span className="merge-role" data-role={version}>
              {paneNames[version]}
            </span>
            {version !== 'base' && headings[version].branch && <RefBadge name={headings[version].branch} />}
            <span className="merge-inline-title">
              {version !== 'base' && headings[version].title}
              {block.sides[version].length ? '' : ' (no lines here)'}
            </span>
            {version !== 'base' && origin(version)}
          </div>
          <SideText block={block} version={version} />
        </div>
      ))}
      <div className="merge-bar" style={{ height: barHeight }}>
        {pane === 'result' && choices}
        {(pane === 'placed' || pane === 'applied') && (
          <>
            {use(pane)}
            {pickLines}
            {origin(pane)}
          </>
        )}
      </div>
    </div>
  );
});

function SideText({ block, version }: { block: Block; version: Version }): ReactNode {
  const marks = version === 'base' ? [] : wordMarks(block, version);
  const lines = block.sides[version].map(({ text }, n) => {
    const own = marks.filter(({ line }) => line === n);
    const parts = own.flatMap(({ from, to }, m) => [
      text.slice(own[m - 1]?.to ?? 0, from),
      <span key={`${n}:${from}`} className={`merge-word-${version}`}>
        {text.slice(from, to)}
      </span>,
    ]);
    return [...parts, `${text.slice(own.at(-1)?.to ?? 0)}\n`];
  });
  // Its own wheel, where it has more lines than it shows.
  return (
    <pre
      onWheel={(event) =>
        event.currentTarget.scrollHeight > event.currentTarget.clientHeight && event.stopPropagation()
      }
    >
      {lines}
    </pre>
  );
}
