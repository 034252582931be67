import { Check, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { hasFailed } from '../../../app/model/build/types';
import type { Oid } from '../../../app/model/git/oid';
import type { ComparedCommit, Comparison, PatchLine } from '../../../app/model/review/types';
import { count, show } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { Changes } from '../../parts/commit/changes';
import { IconButton } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { classes } from '../../ui/classes';
import { Empty } from '../../ui/empty';
import { Segmented } from '../../ui/segmented';
import { useClock } from '../../ui/use-clock';
import { BuildLog } from '../../parts/build/build-log';
import { useBuilds } from '../../state/builds';
import { useChoice, type Side } from '../../state/review-choice';
import { fates } from './fates';
import { useReviewSettings } from '../../state/review-settings';

const liveLogInterval = 500;

interface DetailsProps {
  comparison: Comparison;
  side: Side;
  commit: ComparedCommit;
}

export function CommitDetails({ comparison, side, commit }: DetailsProps): ReactElement {
  const { oid, subject, partners } = commit;
  const asked = useChoice((choice) => choice.part);
  const state = useBuilds(({ states }) => (side === 'after' ? states.get(oid) : undefined));
  const runs = useBuilds((builds) => builds.runs);
  const command = useReviewSettings(({ settings }) => settings?.build.command ?? '');
  const tick = useClock(state?.status === 'running', liveLogInterval);

  const others = comparison[side === 'after' ? 'before' : 'after'].filter((each) => partners.includes(each.oid));
  const other = others.find((each) => each.subject === subject) ?? others.at(-1);
  const partner = other?.oid;
  const options = [
    ...(partner && partner !== oid ? [['difference', 'Old and new'] as const] : []),
    ['files', 'Files'] as const,
    ...(state ? [['log', 'Build log'] as const] : []),
  ];
  const isAlike = commit.fates.every((fate) => fate === 'same' || fate === 'moved');
  const wanted = asked ?? (hasFailed(state) ? 'log' : isAlike ? 'files' : 'difference');
  const part = options.some(([name]) => name === wanted) ? wanted : 'files';
  const meaning = commit.fates.map((fate) => fates[fate].meaning).join(' ');
  return (
    <section className="pane" aria-label="Selected commit">
      <div className="pane-header">
        <h2 className="clip lead">{subject}</h2>
        <span className="muted clip grow" title={meaning}>
          {meaning}
        </span>
        {options.length > 1 && (
          <Segmented
            label="Show"
            value={part}
            options={options}
            onChange={(next) => useChoice.setState({ part: next })}
          />
        )}
        <IconButton icon={X} label="Close" variant="quiet" onClick={() => useChoice.setState({ selected: null })} />
      </div>
      {part === 'files' && <Changes to={oid} />}
      {part === 'log' && (
        <BuildLog job={{ commit: oid, commands: [command] }} revision={`${state?.status} ${runs} ${tick}`} />
      )}
      {part === 'difference' && partner && (
        <Difference
          from={side === 'after' ? partner : oid}
          to={side === 'after' ? oid : partner}
          note={partners.length > 1 ? `Compared with “${other?.subject}”, one of ${partners.length} commits.` : ''}
        />
      )}
    </section>
  );
}

function Difference({ from, to, note }: { from: Oid; to: Oid; note: string }): ReactElement | null {
  const { data, problem } = useQuery('review.patchDifference', { from, to });
  if (problem) return <ProblemCallout problem={problem} />;
  if (!data) return null;
  const { message, files, filesLeftOut, sameFiles } = data;
  if (!message.length && !files.length) return <Empty icon={Check} title="The same patch and the same message" />;
  const remarks = [
    note,
    !files.length ? 'The patch is the same.' : sameFiles > 0 && `${count(sameFiles, 'other file')}: the same patch.`,
    filesLeftOut > 0 && `${count(filesLeftOut, 'more file differs', 'more files differ')}.`,
  ];
  return (
    <div className="scroll patch" tabIndex={0} role="group" aria-label="How the commit differs">
      {message.length > 0 && <Lines title="Message" lines={message} isMessage />}
      {files.map(({ path, lines, linesLeftOut }) => (
        <Lines key={path} title={show(path)} lines={lines} leftOut={linesLeftOut} />
      ))}
      <p className="muted remark">{remarks.filter(Boolean).join(' ')}</p>
    </div>
  );
}

/** In words, since signs upon signs are what makes a diff of diffs hard to read. */
function labelOf({ in: side, sign }: PatchLine): string {
  const verb = sign === '+' ? 'adds' : sign === '-' ? 'removes' : '';
  if (side === 'both') return verb;
  if (!verb) return side === 'before' ? 'was' : 'now';
  return `${side === 'before' ? 'no longer' : 'now'} ${verb}`;
}

interface LinesProps {
  title: string;
  lines: PatchLine[];
  leftOut?: number;
  /** In a patch, a line without a sign is only context. */
  isMessage?: boolean;
}

function Lines({ title, lines, leftOut = 0, isMessage }: LinesProps): ReactElement {
  return (
    <>
      <h3>{title}</h3>
      {lines.map((line, n) =>
        line.sign === '@' ? (
          <div key={n} className="patch-gap" />
        ) : (
          <div
            key={n}
            className={classes(
              'patch-line',
              line.in === 'both' || (line.sign === ' ' && !isMessage) ? 'plain' : `in-${line.in}`,
            )}
          >
            <span>{labelOf(line)}</span>
            <code>{line.in === 'both' ? line.text : line.text.replace(/\r$/, ' ␍')}</code>
          </div>
        ),
      )}
      {leftOut > 0 && <p className="muted remark">and {count(leftOut, 'more line')}</p>}
    </>
  );
}
