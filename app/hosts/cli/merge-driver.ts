import { readFileSync, writeFileSync } from 'node:fs';
import { mergeProject } from '../../firmware/project-files/merge';
import { mapVersions } from '../../model/conflict/region';

/** Takes Git's `%O %A %B %P`. Exits with 0 if the file is merged, 1 if it has markers, and 2 if it is untouched. */
export async function runMergeDriver([base = '', placed = '', applied = '', path = '']: string[]): Promise<void> {
  const files = { base, placed, applied };
  const say = (line: string): void => void process.stderr.write(`respin: ${line}\n`);
  try {
    const contents = mapVersions((version) => readFileSync(files[version]));
    const merge = mergeProject(path.replaceAll('\\', '/'), contents);
    if ('bytes' in merge && merge.bytes) {
      writeFileSync(placed, merge.bytes);
      return say(`merged ${path} by its settings.`);
    }
    const { leaveMarkers } = await import('../../tasks/git-tools/leave-markers');
    const { bytes, isClean, notes } = await leaveMarkers(path, contents, merge);
    writeFileSync(placed, bytes);
    notes.forEach(say);
    process.exitCode = isClean ? 0 : 1;
  } catch (error) {
    say(`${path} was not merged: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 2;
  }
}
