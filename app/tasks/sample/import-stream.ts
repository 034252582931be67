import { sure } from '../../model/refusals/refusal';
import { buildOutput, firmwareImage, library, listing } from './generated';
import { sourcesAt, type Files } from './sources';
import { benchEngineer, commits, masterTip, tag, type Author } from './story';

function indexOf(key: string): number {
  return commits.findIndex((commit) => commit.key === key);
}

function parentsOf(key: string): string[] {
  const index = indexOf(key);
  return commits[index]?.parents ?? commits.slice(Math.max(index - 1, 0), index).map((commit) => commit.key);
}

/** The keys of a commit and all its ancestors. */
function historyOf(key: string): Set<string> {
  return new Set([key, ...parentsOf(key).flatMap((parent) => [...historyOf(parent)])]);
}

function filesAt(key: string): Files {
  const history = historyOf(key);
  const sourcesOf = (commit: string): Files => sourcesAt(historyOf(commit));
  const build = commits.findLast((commit) => commit.built && history.has(commit.key));
  const files = new Map([...sourcesAt(history), ...(build ? buildOutput(sourcesOf(build.key), build.date) : [])]);
  if (history.has('temperature')) {
    files.set('panel0861.lst', listing(sure(sourcesOf('temperature').get('panel0861.c'), 'main source')));
  }
  if (history.has('swr')) files.set('dist/lib/swrmath.a', library());
  if (history.has('release')) files.set('release/panel0862.hex', firmwareImage(sourcesOf('release')));
  return files;
}

function identity({ name, email }: Author, date: string): string {
  return `${name} <${email}> ${Date.parse(`${date.replace(' ', 'T')}+01:00`) / 1000} +0100`;
}

/** The whole sample as input for `git fast-import`, which takes bytes and dates as given, whatever the settings. */
export function importStream(): Buffer {
  const parts: Buffer[] = [];
  const line = (text: string): void => void parts.push(Buffer.from(`${text}\n`));
  const data = (bytes: Buffer): void =>
    void parts.push(Buffer.from(`data ${bytes.length}\n`), bytes, Buffer.from('\n'));
  const mark = (key: string): string => `:${indexOf(key) + 1}`;
  const onMaster = historyOf(masterTip);

  for (const { key, date, message, author = benchEngineer } of commits) {
    line(`commit refs/heads/${onMaster.has(key) ? 'master' : 'devel'}`);
    line(`mark ${mark(key)}`);
    line(`committer ${identity(author, date)}`);
    data(Buffer.from(`${message}\n`));
    parentsOf(key).forEach((parent, position) => line(`${position === 0 ? 'from' : 'merge'} ${mark(parent)}`));
    line('deleteall');
    for (const [path, bytes] of filesAt(key)) {
      line(`M 100644 inline ${path}`);
      data(bytes);
    }
  }
  line(`tag ${tag.name}`);
  line(`from ${mark(tag.key)}`);
  line(`tagger ${identity(benchEngineer, tag.date)}`);
  data(Buffer.from(`${tag.message}\n`));
  return Buffer.concat(parts);
}
