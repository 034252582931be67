import { Search, X } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { count } from '../../../../app/model/text/show';
import { useGraphSource, type GraphSource } from '../../../parts/graph/graph-source';
import { OldHistory, useOldHistory } from '../../../parts/plan/old-history';
import { useQuery } from '../../../state/engine/use-query';
import { usePreview } from '../../../state/preview';
import { useView } from '../../../state/view';
import { IconButton } from '../../../ui/button';
import { ProblemCallout } from '../../../ui/callout';
import { Segmented } from '../../../ui/segmented';
import { useDebounced } from '../../../ui/use-debounced';
import { Working } from '../../../ui/working';
import { GraphList } from './graph-list';
import '../../../parts/graph/history.css';

/** Leaves out the commits that only these refs lead to. */
function without(source: GraphSource, hidden: string[]): GraphSource {
  const tips = source.graph.tips.filter((tip) => source.labels.get(tip)?.some((name) => !hidden.includes(name)));
  return { ...source, graph: { ...source.graph, tips } };
}

export function HistoryPane(): ReactElement {
  const [side, setSide] = useState<'now' | 'after'>('now');
  const [typed, setTyped] = useState<string | null>(null);
  const text = useDebounced(typed?.trim() ?? '');
  const [showsOld, setShowsOld] = useState(false);
  const oldHistory = useOldHistory(side);
  const everything = useGraphSource(side);
  const source = useMemo(
    () => (showsOld ? everything : without(everything, oldHistory)),
    [everything, oldHistory, showsOld],
  );
  const oldestFirst = useView((view) => view.oldestFirst);
  // The newest commits show first; the rest follows, and gives the scroll bar its length.
  const start = useQuery('history.size', { ...source.graph, whole: false });
  const isShown = useDebounced(start.latest !== undefined, 300) || oldestFirst || !!text;
  const all = useQuery('history.size', start.loading || !isShown ? null : source.graph);
  const isWhole = all.latest !== undefined || oldestFirst || !!text;
  const size = isWhole ? all : start;
  const search = useQuery('history.search', text ? { ...source.graph, text } : null);
  const matches = text ? search.latest : undefined;
  const isProvisional = usePreview()?.status === 'conflicts' && side === 'after';
  const problem = size.problem ?? search.problem;

  return (
    <section className="pane" aria-label="History pane">
      <div className="pane-header">
        <h2 className="grow clip">History</h2>
        <Segmented
          label="Show the history"
          value={side}
          onChange={setSide}
          options={[
            ['now', 'Now'],
            ['after', 'After'],
          ]}
        />
        <IconButton
          icon={typed === null ? Search : X}
          label={typed === null ? 'Search' : 'Close the search'}
          onClick={() => setTyped(typed === null ? '' : null)}
        />
      </div>
      {typed !== null && (
        <div className="pane-header">
          <input
            autoFocus
            type="search"
            className="field grow"
            aria-label="Search the history"
            placeholder="Message, author, id or path"
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
            onKeyDown={(event) => event.key === 'Escape' && setTyped(null)}
          />
          {search.loading ? (
            <Working doing="Searching" />
          ) : (
            matches && (
              <span className="muted" role="status">
                {count(matches.length, 'commit')}
              </span>
            )
          )}
        </div>
      )}
      {isProvisional && <p className="banner tone-amber">Provisional, until the conflicts are resolved.</p>}
      {problem && (
        <div className="details-top">
          <ProblemCallout problem={problem} />
        </div>
      )}
      {size.latest === undefined && (
        <div className="empty">{size.loading && <Working doing="Reading the history" />}</div>
      )}
      <GraphList
        source={{ ...source, graph: { ...source.graph, whole: isWhole } }}
        side={side}
        size={size.latest}
        matches={matches}
      />
      <OldHistory names={oldHistory} shown={showsOld} onShow={setShowsOld} />
    </section>
  );
}
