import { FileX } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Oid } from '../../../../app/model/git/oid';
import { show } from '../../../../app/model/text/show';
import { FileDiff } from '../../../parts/commit/file-diff';
import { useQuery } from '../../../state/engine/use-query';
import { Badge } from '../../../ui/badge';
import { Button } from '../../../ui/button';
import { ProblemCallout } from '../../../ui/callout';
import { Empty } from '../../../ui/empty';
import { formatDay } from '../../../ui/format';
import { ListBox } from '../../../ui/list-box';
import { Loading } from '../../../ui/working';
import { showChange } from './reading';
/** The commits that changed a file, through its renames, and what each did to it. */
export function HistoryView({ commit, path }: { commit: Oid; path: string }): ReactElement {
  const { data: versions, problem } = useQuery('browse.fileHistory', { commit, path });
  const [chosen, setChosen] = useState<Oid>();
  if (problem)
    return (
      <div className="details-top">
        <ProblemCallout problem={problem} />
      </div>
    );
  if (!versions) return <Loading doing="Looking through the history" />;
  const version = versions.find(({ oid }) => oid === chosen) ?? versions[0];
  if (!version) return <Empty icon={FileX} title="No commit has changed this file yet" />;
  return (
    <>
      <ListBox
        className="file-list versions"
        label="File history"
        items={versions}
        chosen={version}
        keyOf={({ oid }) => oid}
        onChoose={({ oid }) => setChosen(oid)}
      >
        {({ subject, author, oldPath, path: then }) => (
          <>
            <span className="clip grow" title={subject}>
              {subject}
            </span>
            {oldPath !== then && (
              <Badge tone="purple" title={`${show(oldPath)} → ${show(then)}`}>
                renamed
              </Badge>
            )}
            <span className="muted clip">{author.name}</span>
            <span className="row-date muted">{formatDay(author.time)}</span>
          </>
        )}
      </ListBox>
      <div className="cluster piece-view">
        <span className="clip grow muted">
          {show(version.oldPath === version.path ? version.path : `${version.oldPath} → ${version.path}`)}
        </span>
        <Button onClick={() => showChange(version.oid, version.path)}>Go to the commit</Button>
      </div>
      <FileDiff file={version} />
    </>
  );
}
