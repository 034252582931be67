import { Search as SearchIcon, X } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import type { Problem } from '../../../app/model/refusals/refusal';
import { searchForLines } from '../../../app/model/search/query';
import { count } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { useView } from '../../state/view';
import { IconButton } from '../../ui/button';
import { Working } from '../../ui/working';
import { refocusPlan } from './refocus';

export interface Search {
  /** Null unless something is searched for. */
  found: Oid[] | null;
  isRunning: boolean;
  problem: Problem | null;
  stop(): void;
}

const nothing: Oid[] = [];

/** Searches the commits under these tips for what the field holds. What is found shows while Git goes on. */
export function useSearch(tips: Oid[]): Search {
  const text = useView((view) => view.search).trim();
  const [stopped, setStopped] = useState<{ text: string; found: Oid[] }>();
  if (stopped && stopped.text !== text) setStopped(undefined);
  const { data, progress, loading, problem } = useQuery('browse.find', text && !stopped ? { tips, text } : null);
  const found = stopped?.found ?? data ?? progress?.found ?? nothing;
  return { found: text ? found : null, isRunning: loading, problem, stop: () => setStopped({ text, found }) };
}

const setSearch = (search: string): void => useView.setState({ search });

export function focusSearch(): void {
  useView.setState({ screen: 'edit', isReading: false });
  setTimeout(() => document.querySelector<HTMLInputElement>('.search-field input')?.select());
}

const terms = [
  ['changed:', 'adds or removes this text'],
  ['matches:', 'a changed line matches this regular expression'],
  ['author:', 'by this person'],
  ['file:', 'changes such a path'],
  ['date:', '2017, 2017-09 or 2017-09-14; also since: and until:'],
] as const;

const typingPauseMs = 150;

export function SearchField(): ReactElement {
  const asked = useView((view) => view.search);
  /** What is typed is asked for after a pause, or at Enter. */
  const [typed, setTyped] = useState<string | null>(null);
  const text = typed ?? asked;
  useEffect(() => {
    if (typed === null) return;
    const timer = setTimeout(() => {
      setSearch(typed);
      setTyped(null);
    }, typingPauseMs);
    return () => clearTimeout(timer);
  }, [typed]);
  function ask(search: string): void {
    setSearch(search);
    setTyped(null);
  }
  return (
    <div className="search-field grow">
      <SearchIcon className="muted" />
      <input
        type="search"
        className="field"
        aria-label="Search the history"
        aria-describedby="search-terms"
        placeholder="Words, changed:, author:, file:"
        spellCheck={false}
        maxLength={480}
        value={text}
        onChange={(event) => setTyped(event.target.value)}
        onKeyDown={(event) => {
          if (event.key === 'Escape') ask('');
          if (event.key === 'Enter') ask(text);
          if (event.key !== 'ArrowDown') return;
          event.preventDefault();
          refocusPlan();
        }}
      />
      {text && <IconButton variant="quiet" icon={X} label="Close the search" onClick={() => ask('')} />}
      <div id="search-terms" className="popover search-terms" hidden={!!text}>
        {terms.map(([term, meaning]) => (
          <p key={term}>
            <code>{term}</code> <span className="muted">{meaning}</span>
          </p>
        ))}
      </div>
    </div>
  );
}

/** How the search stands. Plain words are not looked for in the files, which takes far longer, so that is offered. */
export function SearchStatus({ search: { found, isRunning, problem, stop } }: { search: Search }): ReactNode {
  const text = useView((view) => view.search).trim();
  if (!found) return null;
  const words = text.replace(/^"(.*)"$/, '$1');
  const isPlain = !!words && !/(^|\s)(\w+:|-[SG]|\d{4}-\d\d)|"/.test(words);
  return (
    <div className="list-note cluster">
      <span className="grow clip" role={problem ? 'alert' : 'status'}>
        {problem
          ? `${problem.message} ${problem.cure}`
          : found.length
            ? count(found.length, 'commit')
            : !isRunning && 'No commit matches'}
      </span>
      {isRunning && <Working doing="Searching" onCancel={stop} />}
      {isPlain && (
        <button type="button" className="link clip" onClick={() => setSearch(searchForLines(words))}>
          Find changes to lines with “{words}”
        </button>
      )}
    </div>
  );
}
