// Whole commands, each beside its peer in the same run.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../fixtures/respin';
import { fileWith } from '../repos/command';
import { cloneOf } from '../repos/team';
import { respinScript, tempFolder, TestRepo } from '../repos/test-repo';
import { median, report, type Run, runOnCopy, runs, spread } from './measure';
import { messyHistory, series } from './repositories';

const git = process.env.RESPIN_GIT || 'git';
const respinWith = (...args: string[]): string[] => [process.execPath, respinScript, ...args];

function compare(
  work: string,
  repo: TestRepo,
  env: NodeJS.ProcessEnv,
  ours: string[],
  peer: string[],
  sameTrees = true,
): void {
  const [own, theirs]: [Run[], Run[]] = [[], []];
  for (let run = 0; run < runs; run++) {
    own.push(runOnCopy(repo, ours, env));
    theirs.push(runOnCopy(repo, peer, env));
  }
  const times = (each: Run[]): number[] => each.map(({ milliseconds }) => milliseconds);
  const describe = (each: Run[]): string =>
    `${spread(times(each))}, ${Math.max(...each.map(({ megabytes }) => megabytes))} MB`;
  report(work, {
    Respin: `${describe(own)}, ${runOnCopy(repo, ours, env, true).gitProcesses} Git processes`,
    peer: describe(theirs),
    ratio: `${(median(times(theirs)) / median(times(own))).toFixed(1)}x`,
  });
  if (sameTrees) expect(own[0]!.trees === theirs[0]!.trees, 'both give the same trees').toBe(true);
}

/** The same reword for both: Respin gets it as a saved plan, and Git from its two editors. */
function rewording(repo: TestRepo, env: NodeJS.ProcessEnv): { plan: string; editors: NodeJS.ProcessEnv } {
  const saved = fileWith('');
  repo.respin(['rebase', '--dry-run', '--save-plan', saved, 'main'], env);
  const plan = JSON.parse(readFileSync(saved, 'utf8'));
  Object.assign(plan.steps[0], { action: 'reword', message: 'fw: first step\n' });
  const editors = { GIT_SEQUENCE_EDITOR: 'sed -i.bak 1s/pick/reword/', GIT_EDITOR: 'echo "fw: first step" >' };
  return { plan: fileWith(JSON.stringify(plan)), editors };
}

test('500 commits, 2,000 files', ({ respin: { env } }) => {
  const repo = series(500, 2000);
  const { plan, editors } = rewording(repo, env);
  compare('Reword the oldest', repo, { ...env, ...editors }, respinWith('apply', plan), [git, 'rebase', '-qi', 'main']);
  compare('Onto a base that changed another file', repo, env, respinWith('rebase', 'base-other'), [
    git,
    'rebase',
    '-q',
    'base-other',
  ]);
  compare('Onto a base that changed the same file', repo, env, respinWith('rebase', 'base-same'), [
    git,
    'rebase',
    '-q',
    'base-same',
  ]);
});

test('ten times the size', ({ respin: { env } }) => {
  for (const [commits, files] of [
    [500, 2000],
    [5000, 2000],
    [500, 20_000],
    [5000, 20_000],
  ] as const) {
    const repo = series(commits, files);
    const figures = ['base-other', 'base-same'].map((base) => {
      const { milliseconds, megabytes, gitProcesses } = runOnCopy(repo, respinWith('rebase', base), env, true);
      return [base, `${Math.round(milliseconds)} ms, ${megabytes} MB, ${gitProcesses} Git processes`];
    });
    report(`${commits} commits, ${files} files, one run`, Object.fromEntries(figures));
  }
});

test('a real history', ({ respin: { env } }) => {
  const source = process.env.RESPIN_BENCH_REPOSITORY;
  test.skip(!source, 'Name a repository: npm run bench -- PATH');
  const repo = new TestRepo(tempFolder());
  repo.git('clone', '-q', '--no-tags', '--single-branch', '--no-local', source!, '.');
  repo.git('remote', 'remove', 'origin');
  const filter = [git, 'filter-repo', '--quiet', '--force', '--partial', '--prune-degenerate=never'];
  compare('Remove *.h', repo, env, respinWith('cleanup', '--yes', '--remove', '*.h'), [
    ...filter,
    '--invert-paths',
    '--path-glob',
    '*.h',
  ]);
  // They differ where filter-repo alters a firmware image, or passes over UTF-16.
  const list = fileWith('MatrixPilot==>Autopilot\nCopyright==>Rights\n');
  compare(
    'Replace text',
    repo,
    env,
    respinWith('cleanup', '--yes', '--replace-text', list),
    [...filter, '--replace-text', list],
    false,
  );
  // The trees differ on purpose: Respin also writes .gitattributes, and leaves firmware images and lone CRs alone.
  const callback = 'if b"\\0" not in blob.data: blob.data = blob.data.replace(b"\\r\\n", b"\\n")';
  compare(
    'Line endings',
    repo,
    env,
    respinWith('cleanup', '--yes', '--eol'),
    [...filter, '--blob-callback', callback],
    false,
  );
  compare(
    'The recommended clean-up, beside that callback',
    repo,
    env,
    respinWith('cleanup', '--yes'),
    [...filter, '--blob-callback', callback],
    false,
  );
});

test('cleaning ten times the commits', ({ respin: { env } }) => {
  const [few, many] = [2000, 20_000].map((commits) =>
    runOnCopy(messyHistory(commits), respinWith('cleanup', '--yes'), env),
  );
  report('The recommended clean-up, one run each', {
    '2,000 commits': `${Math.round(few!.milliseconds)} ms, ${few!.megabytes} MB`,
    '20,000 commits': `${Math.round(many!.milliseconds)} ms, ${many!.megabytes} MB`,
    ratio: `${(many!.milliseconds / few!.milliseconds).toFixed(1)}x`,
  });
});

test('catching up with a real history', ({ respin: { env } }) => {
  const source = process.env.RESPIN_BENCH_REPOSITORY;
  test.skip(!source, 'Name a repository: npm run bench -- PATH');
  const server = cloneOf(source!, 'Server', '--bare', '--no-tags', '--single-branch', '--no-local');
  const [ann, bob] = [cloneOf(server.path, 'Ann'), cloneOf(server.path, 'Bob')];
  const trunk = bob.git('branch', '--show-current');
  for (let n = 0; n < 5; n++) {
    bob.git('switch', '-qfc', `topic-${n}`, `${trunk}~${10 * n}`);
    for (const path of bob
      .git('ls-files', '*.c')
      .split('\n')
      .slice(3 * n, 3 * n + 3)) {
      appendFileSync(join(bob.path, path), `// topic ${n}\n`);
      bob.git('commit', '-qm', `Change ${path}`, '--', path);
    }
  }
  const timed = (repo: TestRepo, ...args: string[]): number[] =>
    Array.from({ length: runs }, () => runOnCopy(repo, respinWith(...args, '--yes'), env).milliseconds);
  for (const [what, ...rules] of [['the recommended clean-up'], ['removing *.h', '--remove', '*.h']]) {
    const [own, rewriter, follower] = [server.copy(), ann.copy(), bob.copy()];
    for (const repo of [rewriter, follower]) repo.git('remote', 'set-url', 'origin', own.path);
    const cleaning = timed(rewriter, 'cleanup', ...rules);
    for (const args of [['cleanup', ...rules], ['publish']])
      expect(rewriter.respin([...args, '--yes'], env).code).toBe(0);
    const catching = timed(follower, 'catch-up');
    report(`Catch up five branches after ${what}`, {
      'clean-up': spread(cleaning),
      'catch-up, with its fetch': spread(catching),
      ratio: `${(median(catching) / median(cleaning)).toFixed(1)}x`,
    });
  }
});

test('starting up', ({ respin }) => {
  const cwd = respin.sample();
  const time = (...args: string[]): number => {
    const start = performance.now();
    expect(spawnSync(process.execPath, args, { cwd, env: respin.env }).status).toBe(0);
    return performance.now() - start;
  };
  time(respinScript, 'rebase', '--autosquash', 'v0.862');
  const pairs = Array.from({ length: 7 * runs }, () => [time(respinScript, 'log'), time('-e', '')] as const);
  const [own, node] = [pairs.map(([each]) => each), pairs.map(([, each]) => each)];
  report('respin log', {
    Respin: spread(own),
    'Node alone': spread(node),
    more: `${Math.round(median(own) - median(node))} ms`,
  });
});
