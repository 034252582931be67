import { FileCheck } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { ChangedFile } from '../../../app/api/contract';
import type { Oid } from '../../../app/model/git/oid';
import { useQuery } from '../../state/engine/use-query';
import { ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { ListBox } from '../../ui/list-box';
import type { MenuEntry } from '../../ui/menu';
import { Loading } from '../../ui/working';
import './commit.css';
import { FileDiff } from './file-diff';
import { FileLabel } from './file-label';

export interface ChangesProps {
  to: Oid;
  /** By default, the first parent of `to`. Given both, they can be trees. */
  from?: Oid | null;
  conflicted?: string[];
  /** Paths to leave out. */
  except?: ReadonlySet<string> | undefined;
  /** The file to show, in place of a choice of the list's own. */
  chosen?: { path: string | undefined; choose(path: string): void };
  menuFor?(file: ChangedFile): MenuEntry[];
  /** Wraps a file's row, to make it draggable, say. */
  wrapRow?(file: ChangedFile, label: ReactNode): ReactNode;
  /** Shows the chosen file, in place of its diff. */
  showFile?(file: ChangedFile): ReactNode;
}

/** The files that differ between two commits, and the diff of the chosen one. */
export function Changes({
  from,
  to,
  conflicted = [],
  except,
  chosen: given,
  menuFor,
  wrapRow,
  showFile,
}: ChangesProps): ReactElement {
  const { latest, problem } = useQuery('history.files', { from, to });
  const files = except ? latest?.filter(({ path }) => !except.has(path)) : latest;
  const [own, setOwn] = useState<string>();
  const { path: chosen, choose: setChosen } = given ?? { path: own, choose: setOwn };
  const file =
    files?.find(({ path }) => path === chosen) ?? files?.find(({ path }) => path === conflicted[0]) ?? files?.[0];

  if (problem)
    return (
      <div className="details-top">
        <ProblemCallout problem={problem} />
      </div>
    );
  if (!files) return <Loading doing="Reading the files" />;
  if (files.length === 0) return <Empty icon={FileCheck} title="No file changes" />;
  return (
    <>
      <ListBox
        className="file-list"
        label="Changed files"
        items={files}
        chosen={file}
        keyOf={({ path }) => path}
        onChoose={({ path }) => setChosen(path)}
        menuFor={menuFor}
      >
        {(row) => {
          const label = <FileLabel file={row} conflicted={conflicted.includes(row.path)} />;
          return wrapRow ? wrapRow(row, label) : label;
        }}
      </ListBox>
      <div className="file-view">{file && (showFile ? showFile(file) : <FileDiff file={file} />)}</div>
    </>
  );
}
