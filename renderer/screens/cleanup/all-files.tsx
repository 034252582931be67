import { File, Folder, SearchX } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { together } from '../../../app/model/cleanup/spans';
import type { Diagnosis } from '../../../app/model/cleanup/types';
import { showBytes } from '../../../app/model/text/bytes';
import { count, show } from '../../../app/model/text/show';
import { classes } from '../../ui/classes';
import { Empty } from '../../ui/empty';
import { Segmented } from '../../ui/segmented';
import { useDebounced } from '../../ui/use-debounced';
import { Axis, LifetimeBar } from './lifetime';
import { MapList, PathMenu, toggled, Unfold } from './map-list';
import { pathTree, visibleNodes, type Order, type PathNode } from './path-tree';
import type { RuleRequest } from './rule-dialog';
import { removedBy, setRemoved } from './rule-edits';
import type { Rules } from './use-rules';

interface AllFilesProps {
  diagnosis: Diagnosis;
  rules: Rules;
  onRule(request: RuleRequest): void;
}

/** Every path that ever existed. A tick removes it from every commit. */
export function AllFiles({ diagnosis, rules, onRule }: AllFilesProps): ReactElement {
  const [typed, setTyped] = useState('');
  const [order, setOrder] = useState<Order>('size');
  const [flipped, setFlipped] = useState<ReadonlySet<string>>(new Set());
  const search = useDebounced(typed.trim());
  const tree = useMemo(() => pathTree(diagnosis.paths, search, order), [diagnosis, search, order]);
  const gone = useMemo(() => {
    const goes = removedBy(rules.rules);
    return new Set(diagnosis.paths.flatMap(({ path }) => (goes(path) ? [path] : [])));
  }, [diagnosis, rules.rules]);
  // A search opens every folder, so that its results show.
  const isOpen = (path: string): boolean => flipped.has(path) !== Boolean(search);

  function render({ path, name, depth, bytes, files, children }: PathNode): ReactElement {
    const removed = files.filter((file) => gone.has(file.path)).length;
    const all = removed === files.length;
    const isFolder = children.length > 0;
    const paths = files.map((file) => file.path);
    // During a search a folder shows only some of its files, and a tick must not take the others.
    const targets = search && isFolder ? paths.map((each) => [each, [each]] as const) : [[path, paths] as const];
    const toggle = (): void =>
      rules.edit((old) =>
        targets.reduce((now, [at, inside]) => setRemoved(at, !all, inside, diagnosis)(now), [...old]),
      );
    return (
      <div className="map-row map-wide map-node">
        <div className="cluster" style={{ paddingLeft: depth * 16 }}>
          {isFolder ? (
            <Unfold label={show(path)} open={isOpen(path)} onToggle={() => setFlipped(toggled(flipped, path))} />
          ) : (
            <span className="map-leaf" />
          )}
          <label className="checkbox" title={show(path)}>
            <input
              type="checkbox"
              aria-label={`Remove ${show(path)}`}
              checked={all}
              disabled={Boolean(search) && files.length > 200}
              ref={(input) => void (input && (input.indeterminate = removed > 0 && !all))}
              onChange={toggle}
            />
            {isFolder ? <Folder className="muted" /> : <File className="muted" />}
            <span className={classes('mono clip', all && 'struck')}>{name}</span>
          </label>
        </div>
        <LifetimeBar
          life={together(files)}
          tone={all ? 'remove' : 'keep'}
          commits={diagnosis.commits}
          label={show(path)}
        />
        <span className="map-figure muted clip">
          {isFolder && `${count(files.length, 'file')} · `}
          {showBytes(bytes)}
        </span>
        <PathMenu path={path} onRule={onRule} />
      </div>
    );
  }

  return (
    <>
      <div className="map-tools cluster">
        <input
          className="field"
          type="search"
          aria-label="Find a path"
          placeholder="Find a path"
          value={typed}
          onChange={(event) => {
            setTyped(event.target.value);
            setFlipped(new Set());
          }}
        />
        <span className="muted clip grow">Every path that ever existed. Tick to remove it from every commit.</span>
        <Segmented
          label="Sort by"
          value={order}
          onChange={setOrder}
          options={[
            ['size', 'Largest first'],
            ['name', 'By name'],
          ]}
        />
      </div>
      <div className="map-row map-wide map-scale">
        <span />
        <Axis diagnosis={diagnosis} />
      </div>
      {tree.length ? (
        <MapList label="Every path" rows={visibleNodes(tree, isOpen)} keyOf={({ path }) => path}>
          {render}
        </MapList>
      ) : (
        <Empty icon={SearchX} title="No path matches" />
      )}
    </>
  );
}
