import type { ReactElement } from 'react';
import type { Diagnosis } from '../../../app/model/cleanup/types';
import { matcher } from '../../../app/model/git/patterns';
import type { Rule } from '../../../app/model/rules/schema';
import { showBytes } from '../../../app/model/text/bytes';
import { count, show } from '../../../app/model/text/show';

const mostShown = 8;

/** The files that a rule would touch, each with a note. */
export function TouchedFiles({
  title,
  files,
}: {
  title: string;
  files: (readonly [path: string, note: string])[];
}): ReactElement {
  return (
    <div className="card matches" role="status">
      <strong>{title}</strong>
      {files.slice(0, mostShown).map(([path, note]) => (
        <div key={path} className="cluster">
          <code className="clip grow">{show(path)}</code>
          <span className="muted touched-note">{note}</span>
        </div>
      ))}
      {files.length > mostShown && <span className="muted">and {files.length - mostShown} more</span>}
    </div>
  );
}

export interface RuleFormProps {
  diagnosis: Diagnosis;
  onAdd(rule: Rule): void;
  onClose(): void;
}

export const typedLines = (text: string): string[] => text.split('\n').flatMap((line) => line.trim() || []);

export function PatternMatches({
  diagnosis,
  patterns,
}: {
  diagnosis: Diagnosis;
  patterns: string[];
}): ReactElement | null {
  if (!patterns.length) return null;
  const matches = matcher(patterns);
  const files = diagnosis.paths.filter(({ path }) => matches(path));
  const title = files.length ? count(files.length, 'file') : 'No file matches, in any commit';
  return <TouchedFiles title={title} files={files.map(({ path, bytes }) => [path, showBytes(bytes)])} />;
}
