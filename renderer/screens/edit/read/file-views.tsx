import { type ReactElement, type ReactNode, useEffect } from 'react';
import type { Oid } from '../../../../app/model/git/oid';
import { Segmented } from '../../../ui/segmented';
import { BlameView } from './blame-view';
import { HistoryView } from './history-view';
import './read.css';
import { type FileView, useReading } from './reading';

interface FileViewsProps {
  /** The commit of today's history that the file is looked up from, if there is one. */
  commit: Oid | null | undefined;
  path: string;
  exists: boolean;
  /** The first view, and its name. */
  main: [label: string, view: ReactNode];
  pieces?: ReactNode;
  aside?: ReactNode;
}

/** The ways to look at one file. */
export function FileViews({ commit, path, exists, main: [label, main], pieces, aside }: FileViewsProps): ReactElement {
  const wanted = useReading((store) => store.view);
  useEffect(() => {
    useReading.setState({ shown: exists ? path : undefined });
    return () => useReading.setState({ shown: undefined });
  }, [path, exists]);
  const all: [FileView, string, ReactNode][] = [
    ['diff', label, main],
    ['hunks', 'Piece by piece', pieces],
    ['blame', 'Who wrote it', commit && <BlameView commit={commit} path={path} />],
    ['history', 'File history', commit && <HistoryView key={`${commit} ${path}`} commit={commit} path={path} />],
  ];
  const views = all.filter(([, , content]) => content);
  const [view, , content] = views.find(([name]) => name === wanted) ?? ['diff', label, main];
  return (
    <>
      <div className="cluster piece-view">
        <Segmented
          label="Show the file"
          value={view}
          onChange={(chosen) => useReading.setState({ view: chosen })}
          options={views.map(([name, text]) => [name, text] as const)}
        />
        {aside}
      </div>
      {content}
    </>
  );
}
