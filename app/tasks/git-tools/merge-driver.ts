import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ownDriverKey } from '../../engine/merge/drivers';
import type { Repository } from '../../git/repository/repository';
import { projectKinds } from '../../model/projects/kinds';
import { gitLines } from '../../model/text/lines';
import { writeDurably } from '../../system/stored';
import { ownCommand, requireLastingPath } from './register';

const lines = Object.values(projectKinds).flatMap(({ files }) => files.map((pattern) => `${pattern} merge=respin`));

// Not .gitattributes: a colleague's clone has no such driver.
const attributesFile = ({ location }: Repository): string => join(location.commonDir, 'info', 'attributes');

function readAttributes(repository: Repository): string {
  const file = attributesFile(repository);
  return existsSync(file) ? readFileSync(file, 'latin1') : '';
}

export async function hasMergeDriver(repository: Repository): Promise<boolean> {
  return !!(await repository.config()).get(ownDriverKey) && readAttributes(repository).includes(' merge=respin');
}

/** Has plain Git merge this repository's project files with Respin, or takes that back. */
export async function setMergeDriver(repository: Repository, wanted: boolean): Promise<void> {
  if (wanted) requireLastingPath();
  const { git } = repository;
  const before = readAttributes(repository);
  const others = gitLines(before).filter((line) => !lines.includes(line.trim()));
  // First, so that the user's own lines overrule them.
  const after = [...(wanted ? lines.map((line) => `${line}\n`) : []), ...others].join('');
  if (wanted)
    await git.run([
      'config',
      '--local',
      '--replace-all',
      ownDriverKey,
      `${ownCommand().replaceAll('%', '%%')} merge-driver %O %A %B %P`,
    ]);
  if (after !== before) {
    mkdirSync(dirname(attributesFile(repository)), { recursive: true });
    writeDurably(attributesFile(repository), Buffer.from(after, 'latin1'));
  }
  // 5: there is no such key.
  if (!wanted) await git.run(['config', '--local', '--unset-all', ownDriverKey], { expect: [0, 5] });
}
