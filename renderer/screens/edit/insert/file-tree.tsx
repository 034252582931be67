import { ChevronDown, ChevronRight } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { addTo } from '../../../../app/model/collections/groups';
import { foldersAbove, namePart } from '../../../../app/model/git/paths';
import { count, show } from '../../../../app/model/text/show';
import { IconButton } from '../../../ui/button';
import { Checkbox } from '../../../ui/checkbox';

export interface TreeFile {
  path: string;
  note: string;
  disabled: boolean;
}

interface FileTreeProps {
  files: TreeFile[];
  ticked: string[];
  onTick(ticked: string[]): void;
  /** Whether a folder is open until the user says otherwise. */
  startsOpen(folder: string): boolean;
}

const mostRows = 400;
const indent = 18;

/** Files to tick, by folder. A folder's box ticks all that is listed in it. */
export function FileTree({ files, ticked, onTick, startsOpen }: FileTreeProps): ReactElement {
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const isOpen = (folder: string): boolean => toggled.get(folder) ?? startsOpen(folder);
  const tickedSet = new Set(ticked);
  const inside = new Map<string, TreeFile[]>();
  for (const file of files) for (const path of [...foldersAbove(file.path), file.path]) addTo(inside, path, file);
  const rows = [...inside.keys()].filter((path) => foldersAbove(path).every(isOpen)).sort();

  function row(path: string): ReactElement {
    const own = inside.get(path) ?? [];
    const free = new Set(own.flatMap((file) => (file.disabled ? [] : file.path)));
    const isFolder = path.endsWith('/');
    const note = isFolder ? count(own.length, 'file') : own[0]?.note;
    const tick = (on: boolean): void => onTick([...ticked.filter((each) => !free.has(each)), ...(on ? free : [])]);
    return (
      <li
        key={path}
        className="cluster tree-row"
        style={{ paddingLeft: indent * foldersAbove(path).length + (isFolder ? 0 : 32) }}
      >
        {isFolder && (
          <IconButton
            variant="quiet"
            icon={isOpen(path) ? ChevronDown : ChevronRight}
            label={`Show what is in ${show(path)}`}
            aria-expanded={isOpen(path)}
            onClick={() => setToggled(new Map(toggled).set(path, !isOpen(path)))}
          />
        )}
        <Checkbox
          checked={free.size > 0 && [...free].every((each) => tickedSet.has(each))}
          disabled={!free.size}
          onChange={tick}
        >
          <span className="clip">{show(namePart(path))}</span>
        </Checkbox>
        <small className="muted clip grow" title={note}>
          {note}
        </small>
      </li>
    );
  }
  return (
    <ul aria-label="Files">
      {rows.slice(0, mostRows).map(row)}
      {rows.length > mostRows && (
        <li className="muted">and {rows.length - mostRows} more: close a folder, or type to find them</li>
      )}
    </ul>
  );
}
