import { useId, useState, type ReactElement, type ReactNode } from 'react';
import type { Oid } from '../../app/objects/oid';
import { shortId, shortRef } from '../../app/text/show';
import { useQuery } from '../api/use-query';
import { useRepository } from '../stores/repository';
import { RefBadge } from '../ui/badge';
import { rowAfterKey } from '../ui/keys';
import { useSettled } from '../ui/use-settled';
import { useGraphSource } from './graph-source';

interface CommitPickerProps {
  /** `name` is the full name of the branch or tag that was chosen, if one was. */
  onChoose(oid: Oid | null, name?: string): void;
  /** The words for choosing no commit, where that is a choice. */
  none?: string | undefined;
  /** A ref to leave out. */
  except?: string;
}

interface Choice {
  key: string;
  oid: Oid | null;
  name?: string;
  label: ReactNode;
}

const mostShown = 60;
const newest = Array.from({ length: mostShown }, (_, row) => row);

/** Finds any branch, tag or commit, by name, message, author, id or path. */
export function CommitPicker({ onChoose, none, except }: CommitPickerProps): ReactElement {
  const [typed, setTyped] = useState('');
  const [active, setActive] = useState(0);
  const id = useId();
  const text = useSettled(typed.trim());
  const { refs } = useRepository();
  const { graph } = useGraphSource('now');
  const search = useQuery('history.search', text ? { ...graph, text } : null);
  const rows = text ? search.data?.slice(0, mostShown) : newest;
  const { data: commits = [], loading } = useQuery('history.rows', rows ? { ...graph, rows } : null);
  const { data: revision } = useQuery('history.resolve', /[~^@]/.test(text) ? { revision: text } : null);

  const matching = refs.filter(
    ({ name, commit }) =>
      commit && name !== except && shortRef(name).toLowerCase().includes(typed.trim().toLowerCase()),
  );
  const choices: Choice[] = [
    ...(none && !typed ? [{ key: 'none', oid: null, label: none }] : []),
    ...(revision ? [{ key: 'revision', oid: revision, label: text }] : []),
    ...matching
      .slice(0, mostShown)
      .map(({ name, commit }) => ({ key: name, oid: commit, name, label: <RefBadge name={name} /> })),
    ...(text === typed.trim() ? commits : []).map(({ oid, subject }) => ({ key: oid, oid, label: subject })),
  ];

  return (
    <>
      <input
        autoFocus
        className="field"
        role="combobox"
        aria-label="Find a branch, tag or commit"
        aria-expanded
        aria-controls={id}
        aria-activedescendant={choices[active] && `${id}-${active}`}
        placeholder="Find a branch, tag or commit"
        value={typed}
        onChange={(event) => {
          setTyped(event.target.value);
          setActive(0);
        }}
        onKeyDown={(event) => {
          const choice = choices[active];
          if (event.key === 'Enter' && choice) onChoose(choice.oid, choice.name);
          const next = event.key.startsWith('Arrow') ? rowAfterKey(event.key, active, choices.length) : null;
          if (next === null) return;
          event.preventDefault();
          setActive(next);
          document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: 'nearest' });
        }}
      />
      <div id={id} className="commit-choices" role="listbox" aria-label="Branches, tags and commits" tabIndex={-1}>
        {choices.map(({ key, oid, name, label }, n) => (
          <div
            key={key}
            id={`${id}-${n}`}
            role="option"
            aria-selected={n === active}
            className="menu-item"
            data-highlighted={n === active ? '' : undefined}
            onPointerMove={() => setActive(n)}
            onClick={() => onChoose(oid, name)}
          >
            <span className="clip grow">{label}</span>
            {oid && <code className="muted">{shortId(oid)}</code>}
          </div>
        ))}
      </div>
      {!choices.length && !loading && !search.loading && text === typed.trim() && (
        <p className="muted">Nothing matches.</p>
      )}
    </>
  );
}
