import { LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Progress } from '../../app/model/host/call';
import { Button } from './button';

interface WorkingProps {
  doing: string;
  progress?: Progress | null;
  onCancel?(): void;
}

/** Shows that work is under way, once it has taken long enough to notice. */
export function Working({ doing, progress, onCancel }: WorkingProps): ReactElement {
  const share = progress?.total ? ` ${Math.floor((100 * (progress.done ?? 0)) / progress.total)}%` : '';
  return (
    <span className="working cluster" role="status">
      <LoaderCircle />
      <span className="clip">
        {progress?.doing ?? doing}…{share}
      </span>
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </span>
  );
}

/** Fills a pane until its content has come. */
export function Loading(props: WorkingProps): ReactElement {
  return (
    <div className="empty">
      <Working {...props} />
    </div>
  );
}
