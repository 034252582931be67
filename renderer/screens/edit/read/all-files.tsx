import { Binary } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { Entry, Oid } from '../../../../app/model/git/oid';
import { showBytes } from '../../../../app/model/text/bytes';
import { count, show } from '../../../../app/model/text/show';
import { useQuery } from '../../../state/engine/use-query';
import { ProblemCallout } from '../../../ui/callout';
import { Empty } from '../../../ui/empty';
import { ListBox } from '../../../ui/list-box';
import { loadedLater } from '../../../ui/loaded-later';
import { FileViews } from './file-views';
import { useReading } from './reading';
const TextEditor = loadedLater(async () => (await import('../files/text-editor')).default, <div className="diff" />);

function Contents({ path, entry }: { path: string; entry: Entry }): ReactNode {
  const { data, problem } = useQuery('history.texts', { path, from: null, to: entry });
  if (problem) return <ProblemCallout problem={problem} />;
  if (!data?.to) return null;
  if (data.to.kind === 'text') return <TextEditor key={`${path} ${entry.oid}`} path={path} initial={data.to.text} />;
  return (
    <Empty icon={Binary} title={data.to.kind === 'large' ? 'Too large to show' : 'Binary file'}>
      {showBytes(data.to.size)}
    </Empty>
  );
}

/** Every file of a commit. `source` is the commit as it is today. */
export function AllFiles({ commit, source }: { commit: Oid; source: Oid | null }): ReactElement {
  const { latest = [], problem } = useQuery('files.list', { commit });
  const [filter, setFilter] = useState('');
  const path = useReading((store) => store.path);
  const files = latest.filter(([each]) => show(each).toLowerCase().includes(filter.toLowerCase()));
  const file = files.find(([each]) => each === path) ?? files[0];
  return (
    <>
      <div className="file-filter stack">
        {problem && <ProblemCallout problem={problem} />}
        <input
          autoFocus
          type="search"
          className="field"
          aria-label="Find a file"
          placeholder={`Find among ${count(latest.length, 'file')}`}
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      </div>
      <ListBox
        className="file-list"
        label="All files"
        items={files}
        chosen={file}
        keyOf={([each]) => each}
        onChoose={([each]) => useReading.setState({ path: each })}
      >
        {([each]) => (
          <span className="clip path" title={show(each)}>
            <bdi dir="ltr">{show(each)}</bdi>
          </span>
        )}
      </ListBox>
      <div className="file-view">
        {file && (
          <FileViews
            commit={source}
            path={file[0]}
            exists
            main={['Contents', <Contents path={file[0]} entry={file[1]} />]}
          />
        )}
      </div>
    </>
  );
}
