import { useState, type ReactElement, type ReactNode } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { shortId, shortRef } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { useRepository } from '../../state/repository';
import { RefBadge } from '../../ui/badge';
import { Combo, type Choice } from '../../ui/combo';
import { useDebounced } from '../../ui/use-debounced';
import { useGraphSource } from './graph-source';

interface CommitPickerProps {
  /** `name` is the full name of the branch or tag that was chosen, if one was. */
  onChoose(oid: Oid | null, name?: string): void;
  /** The words for choosing no commit, where that is a choice. */
  none?: string | undefined;
  /** A ref to leave out. */
  except?: string;
}

const mostShown = 60;
const newest = Array.from({ length: mostShown }, (_, row) => row);

/** Finds any branch, tag or commit, by name, message, author, id or path. */
export function CommitPicker({ onChoose, none, except }: CommitPickerProps): ReactElement {
  const [typed, setTyped] = useState('');
  const text = useDebounced(typed.trim());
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
  const choice = (key: string, label: ReactNode, oid: Oid | null, name?: string): Choice => ({
    key,
    label,
    aside: oid && <code className="muted">{shortId(oid)}</code>,
    choose: () => onChoose(oid, name),
  });
  const isSearched = text === typed.trim();
  const choices = [
    ...(none && !typed ? [choice('none', none, null)] : []),
    ...(revision ? [choice('revision', text, revision)] : []),
    ...matching.slice(0, mostShown).map(({ name, commit }) => choice(name, <RefBadge name={name} />, commit, name)),
    ...(isSearched ? commits : []).map(({ oid, subject }) => choice(oid, subject, oid)),
  ];
  return (
    <Combo
      label="Find a branch, tag or commit"
      text={typed}
      choices={choices}
      pending={loading || search.loading || !isSearched}
      onType={setTyped}
    />
  );
}
