import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { everything, fileWith, rebase, run } from '../../../e2e/repos/command';
import { openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { tempFolder, TestRepo, type Files } from '../../../e2e/repos/test-repo';
import { jobsOf, withCommands } from '../../model/build/plan-commands';
import { findRepairs } from '../../model/build/repair';
import { asOid } from '../../model/git/oid';
import { setMessage } from '../../model/plan/edit';
import { bisect } from './bisect';
import { BuildLog } from './log';

/** A command that runs this JavaScript, on any system. */
function script(code: string): string {
  const file = join(tempFolder(), 'script.cjs');
  writeFileSync(file, `const fs = require('fs'); const { spawn, execSync } = require('child_process');\n${code}`);
  return `"${process.execPath}" "${file}"`;
}

/** Fails where the file `broken` exists, and counts its runs. */
function compiler() {
  const tally = fileWith('');
  const command = script(`fs.appendFileSync(${JSON.stringify(tally)}, 'x');
    if (fs.existsSync('broken')) { console.error('main.c:1: error: broken'); process.exit(2); }`);
  return { command, runs: () => readFileSync(tally).length };
}

function history(...commits: Files[]) {
  const repo = TestRepo.init();
  repo.commit('base', { base: '' });
  repo.git('checkout', '-qb', 'topic');
  return { repo, ids: commits.map((files, n) => asOid(repo.commit(`c: number ${n}`, files))) };
}

async function builds(repo: TestRepo, command: string, commits: string[], more = {}, signal?: AbortSignal) {
  const session = await openSession(repo);
  const settings = {
    command,
    output: '',
    timeoutSeconds: 60,
    parallel: 2,
    compareWith: null,
    fast: false,
    again: false,
  };
  const first = await ask(
    session,
    'build.series',
    { ...settings, commits: commits.map(asOid).reverse(), ...more },
    signal,
  );
  const job = (commit: string) => ({ commit: asOid(commit), commands: [command] });
  const states = (wanted = commits) => ask(session, 'build.states', { jobs: wanted.map(job) });
  return { first, states, log: (commit: string) => ask(session, 'build.log', job(commit)) };
}

test('builds each commit outside the work tree, once per tree, and only passes outlast a restart', async () => {
  const { repo, ids } = history({ a: '1' }, { broken: '' }, { broken: null }, { b: '1' });
  repo.write({ broken: 'only on disk' });
  const before = everything(repo);
  const { command, runs } = compiler();
  const { first, states, log } = await builds(repo, command, ids);
  expect((await states()).map((state) => state?.status)).toEqual(['passed', 'failed', 'passed', 'passed']);
  expect(first).toBe(ids[1]);
  expect(await log(ids[1]!)).toMatch(/error: broken\nIt ended with exit code 2/);
  expect(runs()).toBe(3);
  await builds(repo, command, ids);
  expect(runs()).toBe(4);
  await builds(repo, command, ids, { again: true });
  expect(runs()).toBe(7);
  expect(everything(repo)).toEqual(before);
});

test('several commits build at once', async () => {
  const { repo, ids } = history({ a: '1' }, { a: '2' });
  const meeting = JSON.stringify(tempFolder());
  const command = script(`fs.writeFileSync(${meeting} + '/' + process.pid, '');
    setInterval(() => fs.readdirSync(${meeting}).length === 2 && process.exit(0), 10);`);
  expect((await builds(repo, command, ids, { timeoutSeconds: 20 })).first).toBeNull();
});

test.each(['cancel', 'time-out'])('%s ends the whole process tree', async (how) => {
  const { repo, ids } = history({ a: '1' });
  const beat = join(tempFolder(), 'beat');
  const inner = `setInterval(() => require('fs').appendFileSync(${JSON.stringify(beat)}, 'x'), 10); setTimeout(process.exit, 30000)`;
  const command = script(
    `spawn(process.execPath, ['-e', ${JSON.stringify(inner)}], { detached: true, stdio: 'ignore' });`,
  );
  const controller = new AbortController();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const built = builds(repo, command, ids, { timeoutSeconds: 600 }, controller.signal);
  await vi.waitUntil(() => existsSync(beat), 20_000);
  if (how === 'cancel') {
    controller.abort();
    await expect(built).rejects.toThrow('aborted');
  } else {
    vi.advanceTimersByTime(600_000);
    expect(await (await built).states()).toMatchObject([{ status: 'timed-out' }]);
  }
  const beats = readFileSync(beat).length;
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(readFileSync(beat).length).toBe(beats);
});

test('measures the output file, never a committed copy, and compares images built in one folder', async () => {
  const { repo, ids } = history(
    { src: 'ab', 'out.elf': 'stale' },
    { src: null },
    { src: 'abcd' },
    { README: 'no code' },
  );
  const command = script(
    `if (fs.existsSync('src')) fs.writeFileSync('out.elf', process.cwd().slice(-40) + fs.readFileSync('src'));`,
  );
  const { states } = await builds(repo, command, ids, { output: 'out.elf', compareWith: ids[2], parallel: 4 });
  const outputs = (await states()).map((state) => (state?.status === 'passed' ? state.output : undefined));
  expect(outputs.map((output) => output && output.size)).toEqual([42, null, 44, 44]);
  expect(outputs[2]!.hash).toBe(outputs[3]!.hash);
  await expect(builds(repo, command, ids, { output: '../out.elf' })).rejects.toThrow('inside the project');
});

test('a checkout has tags and submodules, old build output, and no way to change the commit', async () => {
  const library = TestRepo.init();
  library.commit('library', { 'lib.c': 'pinned' });
  const project = '<type>com.microchip.mplab.nbide.embedded.makeproject</type>';
  const { repo } = history({ 'nbproject/project.xml': project, 'a.c': '', 'build/default/a.o': '' });
  repo.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library.path, 'lib');
  const tip = repo.commit('add the library');
  repo.git('tag', '-a', '-m', 'one', 'v1');
  repo.write({ 'lib/lib.c': 'edited' });
  const command = script(`const age = (file) => fs.statSync(file).mtimeMs;
    console.log(String(execSync('git describe')).trim(), fs.readFileSync('lib/lib.c', 'utf8'), age('build/default/a.o') < age('a.c') - 1e6);`);
  expect(await (await builds(repo, command, [tip])).log(tip)).toContain('v1 pinned true');
  expect(repo.read('lib/lib.c')).toBe('edited');
  expect(await (await builds(repo, 'git commit -q --amend -m other', [tip])).log(tip)).toContain(
    'made or changed a commit',
  );
});

test('bisecting finds the first failure wherever it is, in few builds', async () => {
  const id = (n: number) => asOid(String(n).padStart(40, '0'));
  const nodes = Array.from({ length: 33 }, (_, n) => ({ oid: id(33 - n), parents: [id(32 - n)] }));
  for (let broken = 1; broken <= 34; broken++) {
    const passes = vi.fn(async (commit: string) => Number(commit) < broken);
    expect(await bisect(nodes, passes)).toBe(broken > 33 ? null : id(broken));
    expect(passes.mock.calls.length).toBeLessThanOrEqual(7);
  }
});

test('a squash is offered for failures that the next commit mends, and for no others', async () => {
  const { repo, ids } = history({ a: '1' }, { a: '2' }, { a: '3' }, { a: '4' }, { a: '5' });
  const session = await openSession(repo);
  const { steps } = await preview(session, await planAfter(session, repo, 'main'));
  const nodes = await session.previewer.walks.range(ids[4]!, asOid(repo.id('main')));
  const stateOf = (commit) => ({ status: [1, 2, 4].includes(ids.indexOf(commit)) ? 'failed' : 'passed' }) as never;
  expect(findRepairs(nodes, steps, stateOf)).toEqual([
    { failing: ids.slice(1, 3), mendedBy: ids[3], steps: ids.slice(2, 4) },
  ]);
});

test('a long log keeps its start and its end', () => {
  const log = new BuildLog();
  for (const text of ['\x1b[31mfirst\x1b[0m\r\n', 'x'.repeat(1 << 20), 'last']) log.add(Buffer.from(text));
  expect(String(log)).toMatch(/^first\nx+\n\[[\d,]+ bytes left out\]\nx+last$/);
});

test('suggests generating the makefiles of an MPLAB X project, and no command from an odd folder name', async () => {
  const description = '<conf name="board2" type="2"><targetDevice>PIC18F4550</targetDevice></conf>';
  const { repo, ids } = history({
    'My Panel.X/nbproject/configurations.xml': description,
    'a&b/nbproject/configurations.xml': description,
  });
  expect(await ask(await openSession(repo), 'build.suggest', { commit: ids[0]! })).toMatchObject([
    {
      command: expect.stringMatching(
        /^cd "My Panel.X" && prjMakefilesGenerator\.\w+ \. && make -f nbproject\/Makefile-board2\.mk/,
      ),
      output: 'My Panel.X/dist/board2/production/My_Panel.X.production.hex',
    },
  ]);
});

test('suggests first what this computer can run, and names what it lacks', async () => {
  const mplab = { 'nbproject/configurations.xml': '<targetDevice>PIC18F4550</targetDevice>' };
  const { repo, ids } = history({ ...mplab, Makefile: 'host:\n' }, { Makefile: 'build: .build-post\n' });
  const session = await openSession(repo);
  const programs = tempFolder();
  for (const name of ['make', 'make.exe']) writeFileSync(join(programs, name), '');
  await ask(session, 'build.suggest', { commit: ids[0]! });
  vi.stubEnv('PATH', programs);
  onTestFinished(() => void vi.unstubAllEnvs());
  const generator = expect.stringMatching(/^prjMakefilesGenerator/);
  expect(await ask(session, 'build.suggest', { commit: ids[0]! })).toMatchObject([
    { tool: 'Make', missing: null },
    { tool: 'MPLAB X', missing: generator },
  ]);
  expect(await ask(session, 'build.suggest', { commit: ids[1]! })).toMatchObject([
    { tool: 'MPLAB X', missing: generator },
    { tool: 'Make', missing: generator },
  ]);
});

test('a program that the computer lacks is tried on the oldest and the newest commit only', async () => {
  const { repo, ids } = history({ a: '1' }, { a: '2' }, { a: '3' }, { a: '4' });
  const session = await openSession(repo);
  const command = 'no-such-compiler';
  const settings = { command, output: '', timeoutSeconds: 60, parallel: 1, fast: false, again: false };
  await ask(session, 'build.series', { ...settings, commits: [...ids].reverse(), compareWith: null });
  const states = await ask(session, 'build.states', { jobs: ids.map((commit) => ({ commit, commands: [command] })) });
  expect(states).toMatchObject([{ notFound: true }, null, null, { notFound: true }]);
});

test('the window cannot apply a plan before its commands have passed', async () => {
  const { repo } = history({ a: '1' });
  const session = await openSession(repo);
  const { command, runs } = compiler();
  const untouched = await planAfter(session, repo, 'main');
  const plan = withCommands(setMessage(untouched, untouched.steps[0]!.id, 'new words', ''), [command]);
  const previewed = await preview(session, plan);
  await expect(ask(session, 'apply.run', { plan, moves: previewed.moves })).rejects.toThrow('have not passed');
  expect(runs()).toBe(0);
  await ask(session, 'build.jobs', { jobs: jobsOf(plan, previewed) });
  await ask(session, 'apply.run', { plan, moves: previewed.moves });
  expect(repo.subjects('main..')).toEqual(['new words']);
});

test('command line: -x and exec lines; a failure exits 1 and changes nothing; a saved command needs consent', () => {
  const { repo, ids } = history({ a: '1' }, { broken: '' }, { broken: null, b: '1' });
  const before = everything(repo);
  const { command, runs } = compiler();
  const failed = {
    code: 1,
    status: 'failed',
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'build-failed', commit: ids[1] })]),
  };
  expect(run(repo, 'rebase', '-x', command, 'main')).toMatchObject({
    ...failed,
    stderr: expect.stringContaining('error: broken'),
  });
  expect(run(repo, 'check', '-x', command, 'main')).toMatchObject(failed);
  expect(rebase(repo, [`pick ${ids[1]}`, `exec ${command}`, `pick ${ids[2]}`, `pick ${ids[0]}`], 'main')).toMatchObject(
    failed,
  );
  expect(everything(repo)).toEqual(before);

  const saved = join(tempFolder(), 'plan.json');
  const squashing = [`pick ${ids[1]}`, `fixup ${ids[2]}`, `pick ${ids[0]}`];
  expect(rebase(repo, squashing, '-x', command, '--dry-run', '--save-plan', saved, 'main').status).toBe('ready');
  const ran = runs();
  expect(run(repo, 'apply', saved)).toMatchObject({
    code: 2,
    error: { code: 'needs-consent' },
    stderr: expect.stringContaining(command),
  });
  expect(runs()).toBe(ran);
  expect(run(repo, 'apply', saved, '--yes').status).toBe('applied');
  expect(runs()).toBeGreaterThan(ran);
});

test('respin check exits 1 for a required finding only', () => {
  const { repo } = history({ a: '1' });
  const commit = repo.commit('No area', { a: '2' });
  const warnings = [{ code: 'subject-area', commit }];
  expect(run(repo, 'check')).toMatchObject({ code: 1, status: 'failed', warnings });
  repo.git('tag', 'v1', 'main');
  expect(run(repo, 'check', '--profile', 'maintainer', 'main')).toMatchObject({ code: 0, status: 'ready', warnings });
  expect(run(repo, 'check', 'nowhere')).toMatchObject({ code: 2, error: { code: 'unknown-ref' } });
});
