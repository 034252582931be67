// Runs one rebase with Git and with Respin, for comparing what they leave.
import { expect } from 'vitest';
import { everything, run, type Answer } from './command';
import type { TestRepo } from './test-repo';

/** Later than any date of a test repository's own clock. */
const recent = 1_600_000_000;

/** Every branch's history in words. A commit of `old` goes by its id; any other by all but the moment of its making. */
function describeBranches(repo: TestRepo, old: Set<string>, withCommitterDates: boolean): Record<string, unknown> {
  const format = '--format=%H%x01%P%x01%T %an <%ae>, committed by %cn <%ce>%x01%ad%x01%cd%x01%B';
  const commits = new Map<string, unknown>();
  const date = (raw: string): string => (parseInt(raw) > recent ? 'now' : raw);
  for (const record of repo
    .git('log', '-z', '--branches', '--topo-order', '--reverse', '--date=raw', format)
    .split('\0')) {
    const [id, parents, made, written, committed, message] = record.split('\x01');
    const dates = [written, ...(withCommitterDates ? [committed] : [])].map(date);
    commits.set(
      id,
      old.has(id) ? id : { made, dates, message, on: parents?.split(' ').map((each) => commits.get(each)) },
    );
  }
  const branches = repo.refs().map((line) => line.split(' '));
  return Object.fromEntries(
    branches.flatMap(([name, id]) => (name.startsWith('refs/heads/') ? [[name, commits.get(id)]] : [])),
  );
}

/** Where Git finishes, every branch must be as Git leaves it. Where it stops, nothing may have changed. */
export function expectSameAsGit(repo: TestRepo, args: string[], forGit = args, env?: NodeJS.ProcessEnv): Answer {
  const [oracle, before] = [repo.copy(), everything(repo)];
  const old = new Set(repo.git('rev-list', '--all').split('\n'));
  const finished = oracle.tries(['rebase', ...forGit], { GIT_SEQUENCE_EDITOR: 'true', ...env });
  const answer = run(repo, 'rebase', '--yes', ...args);
  expect(answer.code === 0, `${args.join(' ')}: ${answer.stderr}`).toBe(finished);
  const dated = args.includes('--committer-date-is-author-date');
  if (finished)
    expect(describeBranches(repo, old, dated), args.join(' ')).toEqual(describeBranches(oracle, old, dated));
  else expect(everything(repo)).toEqual(before);
  return answer;
}
