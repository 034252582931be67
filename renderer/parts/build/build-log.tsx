import { useEffect, useRef, type ReactElement } from 'react';
import type { Job } from '../../../app/model/build/types';
import { useQuery } from '../../state/engine/use-query';
import './build.css';

const errorLine = /^(?!\$ )(.*(?:\berror\b|\*\*\*|undefined reference).*)$/im;

/** What a job printed, scrolled to its first error, or else to its end. It is read again when `revision` changes. */
export function BuildLog({ job, revision }: { job: Job; revision: string }): ReactElement {
  const { latest: log = '' } = useQuery('build.log', job, revision);
  const view = useRef<HTMLPreElement>(null);
  useEffect(() => {
    const first = view.current?.querySelector('mark');
    view.current?.scrollTo({ top: first ? first.offsetTop - 44 : view.current.scrollHeight });
  }, [log]);
  return (
    <pre ref={view} className="build-log scroll mono" role="log" aria-label="Build log" tabIndex={0}>
      {log.split(errorLine).map((text, n) => (n % 2 ? <mark key={n}>{text}</mark> : text))}
    </pre>
  );
}
