import { Eye, Trash2 } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Diagnosis, EndingsReport } from '../../../app/model/cleanup/types';
import { rulesOf } from '../../../app/model/rules/kinds';
import type { RuleOf } from '../../../app/model/rules/schema';
import { show } from '../../../app/model/text/show';
import { Button, IconButton } from '../../ui/button';
import { Checkbox } from '../../ui/checkbox';
import { classes } from '../../ui/classes';
import { Option } from '../../ui/option';
import { GlimpseDialog } from './glimpse-dialog';
import { Axis, LifetimeBar } from './lifetime';
import { MapList, PathMenu, toggled, Unfold } from './map-list';
import { type FileLine, type Item, mapRows, type Row, unfold } from './rows';
import type { RuleRequest } from './rule-dialog';
import { removedBy, setOpening, setRemoved, setRule } from './rule-edits';
import type { Rules } from './use-rules';

interface FindingsMapProps {
  diagnosis: Diagnosis;
  endings: EndingsReport | null;
  rules: Rules;
  onView(path: string): void;
  onRule(request: RuleRequest): void;
}

/** The lifetime map: a row for each finding, drawn along the history. */
export function FindingsMap({ diagnosis, endings, rules, onView, onRule }: FindingsMapProps): ReactElement {
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set());
  const folded = useMemo(() => mapRows(diagnosis, endings, rules.rules), [diagnosis, endings, rules.rules]);
  const rows = useMemo(() => unfold(folded, open), [folded, open]);
  const goes = useMemo(() => removedBy(rules.rules), [rules.rules]);
  const [glimpsed, setGlimpsed] = useState<string | null>(null);
  const { commits } = diagnosis;

  const look = (path: string): ReactElement => (
    <IconButton variant="quiet" icon={Eye} label={`Look inside ${show(path)}`} onClick={() => setGlimpsed(path)} />
  );

  function item({
    key,
    title,
    prose,
    why,
    tone,
    life,
    figure,
    files,
    check,
    view,
    glimpse,
    deletion,
  }: Item): ReactElement {
    const words = (
      <span className="map-words" title={`${title}\n${why}`}>
        <span className={classes('clip', !prose && 'mono')}>{title}</span>
        <small className="muted clip">{why}</small>
      </span>
    );
    return (
      <div className="map-row map-item">
        {check ? (
          <Checkbox checked={check.checked} onChange={() => rules.edit(check.toggle)}>
            {words}
          </Checkbox>
        ) : (
          <div className="cluster map-plain">
            {deletion && (
              <IconButton
                variant="quiet"
                icon={Trash2}
                label={`Delete the rule ${title}`}
                onClick={() => rules.edit(deletion)}
              />
            )}
            {words}
          </div>
        )}
        <LifetimeBar life={life} tone={tone} commits={commits} label={title} />
        <span className="map-figure muted clip">
          {glimpse && look(glimpse)}
          {view ? (
            <Button variant="quiet" aria-label={`View ${view}`} onClick={() => onView(view)}>
              View
            </Button>
          ) : (
            figure
          )}
        </span>
        {files.length > 0 && <Unfold label={title} open={open.has(key)} onToggle={() => setOpen(toggled(open, key))} />}
      </div>
    );
  }

  /** A file with its reason. Its tick corrects the verdict. */
  function judged(file: FileLine, reason: string): ReactElement {
    const { path, note } = file;
    const checked = goes(path);
    return (
      <div className="map-row map-file">
        <Checkbox checked={checked} onChange={() => rules.edit(setRemoved(path, !checked, [path], diagnosis))}>
          <span className="map-words" title={`${show(path)}\n${show(reason)}`}>
            <span className="mono clip path-end">
              <bdi>{show(path)}</bdi>
            </span>
            <small className="muted clip">{show(reason)}</small>
          </span>
        </Checkbox>
        <LifetimeBar life={file} tone={checked ? 'remove' : 'keep'} commits={commits} label={show(path)} />
        <span className="map-figure muted clip">
          {look(path)}
          {note}
        </span>
        <PathMenu path={path} onRule={onRule} />
      </div>
    );
  }

  function render(row: Row): ReactElement {
    if (row.kind === 'item') return item(row);
    if (row.kind === 'heading') {
      return (
        <div className="map-heading cluster">
          <h3>{row.title}</h3>
          {row.note && <span className="muted clip">· {row.note}</span>}
        </div>
      );
    }
    if (row.kind !== 'file') return row.kind === 'ways' ? <Ways rules={rules} /> : <Placement rules={rules} />;
    const { path, note, reason } = row.file;
    if (reason) return judged(row.file, reason);
    const isFigure = /^[\d.]+ \w+$/.test(note);
    return (
      <div className="map-row map-file">
        <span className="map-words" title={`${show(path)}\n${note}`}>
          <span className="mono clip path-end">
            <bdi>{show(path)}</bdi>
          </span>
          {note && !isFigure && <small className="muted clip">{note}</small>}
        </span>
        <LifetimeBar life={row.file} tone={row.tone} commits={commits} label={show(path)} />
        <span className="map-figure muted clip">{isFigure && note}</span>
        <PathMenu path={path} onRule={onRule} />
      </div>
    );
  }

  return (
    <>
      <div className="map-row map-scale">
        <span />
        <Axis diagnosis={diagnosis} />
      </div>
      <MapList label="Findings" rows={rows} keyOf={({ key }) => key}>
        {render}
      </MapList>
      {glimpsed && <GlimpseDialog path={glimpsed} onClose={() => setGlimpsed(null)} />}
    </>
  );
}

const ways: [RuleOf<'line-endings'>['way'], title: string, text: string][] = [
  [
    'history',
    'The whole history (recommended)',
    'Every commit gets LF. Old comparisons and merges show only real changes.',
  ],
  [
    'change-over',
    'One change-over commit',
    'A new commit on each branch converts its files. Older commits stay mixed.',
  ],
  ['attributes', 'Attributes only', 'Nothing is converted. New files are stored with LF; the rest stay as they are.'],
];

function Ways({ rules }: { rules: Rules }): ReactElement | null {
  const [rule] = rulesOf(rules.rules, 'line-endings');
  if (!rule) return null;
  return (
    <div className="map-choices" role="radiogroup" aria-label="How to put line endings right">
      {ways.map(([way, title, text]) => (
        <Option
          key={way}
          group="line-endings"
          title={title}
          checked={rule.way === way}
          onChange={() => rules.edit(setRule('line-endings', { ...rule, way }))}
        >
          {text}
        </Option>
      ))}
    </div>
  );
}

function Placement({ rules }: { rules: Rules }): ReactElement {
  const opening = rules.rules.some((rule) => 'lines' in rule && rule.opening);
  return (
    <div className="map-option">
      <Checkbox checked={opening} onChange={(on) => rules.edit(setOpening(on))}>
        <span className="muted">Bring these in as a new opening commit, before your first</span>
      </Checkbox>
    </div>
  );
}
