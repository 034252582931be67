import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../../model/git/oid';
import { systemCode } from '../../model/refusals/refusal';
import { toRaw } from '../../system/text/raw';
import type { Location } from './discover';

// Short cuts that spare a process where Git's plain files already say yes. After a no, ask Git: the ref may be packed,
// or in a reftable.

type Folders = Pick<Location, 'gitDir' | 'commonDir'>;

export function isPlainlyOn({ gitDir }: Folders, branch: string): boolean {
  return plainBranch(gitDir) === branch;
}

export function isPlainlyAt({ gitDir, commonDir }: Folders, commit: Oid | null): boolean {
  const branch = plainBranch(gitDir);
  return !!branch && contentOf(join(commonDir, branch)) === `${commit}\n`;
}

function plainBranch(gitDir: string): string | undefined {
  return /^ref: (refs\/heads\/[^\s\p{Cs}]+)\n$/u.exec(contentOf(join(gitDir, 'HEAD')))?.[1];
}

function contentOf(file: string): string {
  try {
    return toRaw(readFileSync(file));
  } catch (error) {
    if (systemCode(error)) return '';
    throw error;
  }
}
