import { type ReactElement, useMemo } from 'react';
import { isRemote } from '../../../app/model/git/refs';
import { listOf, shortRef } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { usePlan } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository, useRevision } from '../../state/repository';
import { openSharePage } from '../../state/share';
import './old-history.css';

/** The refs that lead to a history which has been replaced, or which the plan's rules are about to replace. */
export function useOldHistory(side: 'now' | 'after'): string[] {
  const { refs, current } = useRepository();
  const { scope, rules } = usePlan();
  const { latest } = useQuery('cleanup.oldHistory', {}, useRevision());
  const { moves, oldHistoryName } = usePreview() ?? {};
  const replacesAll = side === 'after' && rules.length > 0 && !!moves?.length;
  const kept = scope.keepOld ? oldHistoryName : null;
  return useMemo(() => {
    const replaced = replacesAll ? [...refs.map(({ name }) => name).filter(isRemote), ...(kept ? [kept] : [])] : [];
    return [...new Set([...(latest ?? []), ...replaced])].filter((name) => name !== current && name !== scope.branch);
  }, [latest, replacesAll, kept, refs, current, scope.branch]);
}

interface OldHistoryProps {
  names: string[];
  shown: boolean;
  onShow(shown: boolean): void;
}

/** Says where the old history still is. A graph with both histories in it would show every commit twice. */
export function OldHistory({ names, shown, onShow }: OldHistoryProps): ReactElement | null {
  if (!names.length) return null;
  const publish = (): void => {
    openSharePage('publish');
  };
  return (
    <p className="old-history muted">
      <span className="clip names" title={names.map(shortRef).join('\n')}>
        {listOf(names.map(shortRef), 2)}
      </span>{' '}
      still {names.length > 1 ? 'have' : 'has'} the old history.{' '}
      <button type="button" className="link" onClick={() => onShow(!shown)}>
        {shown ? 'Hide it' : 'Show it'}
      </button>{' '}
      {names.some(isRemote) && (
        <button
          type="button"
          className="link"
          title="Until the server has the new history, a pull would bring the old one back"
          onClick={publish}
        >
          Publish the new one…
        </button>
      )}
    </p>
  );
}
