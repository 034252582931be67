// Runs the built command line on Windows: this computer, or the Wine behind the program that RESPIN_WINE names.
import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Respin } from '../fixtures/respin';
import type { Answer } from '../repos/command';
import { respinScript, TestRepo } from '../repos/test-repo';

export interface Trouble {
  /** Holds a file open: all along, or from the last moment until another file appears. `alone` bars readers too. */
  hold?: { file: string; until?: string; alone?: boolean };
  /** Ends Respin at the first write that matches. */
  killAt?: string;
}

const wine = process.env.RESPIN_WINE;
if (!wine && process.platform !== 'win32') throw new Error('These tests need Windows, or RESPIN_WINE.');

/** Wine shows this computer as drive Z. */
export const windowsPath = (path: string): string => (wine ? `Z:${path.replaceAll('/', '\\')}` : path);

/** With the settings that Git for Windows gives a new one. */
export function windowsRepo(respin: Respin): TestRepo {
  const repo = new TestRepo(join(respin.folder(), 'Prüfstand 表示'));
  respin.git(respin.folder(), 'init', '-q', '-b', 'main', '--template=', repo.path);
  const core = 'autocrlf = true\nignorecase = true\nfilemode = false\nsymlinks = false\nlongpaths = true';
  appendFileSync(repo.gitPath('config'), `[core]\n${core}\n[user]\nname = Test User\nemail = user@example.com\n`);
  return repo;
}

/** The program and its arguments. The rest goes into `respin.env`. */
export function commandFor(
  respin: Respin,
  repo: TestRepo,
  args: string[],
  { hold, killAt }: Trouble = {},
): [string, string[]] {
  const [home, temp, root] = [respin.env.HOME, respin.env.TMPDIR, repo.path].map(windowsPath);
  const env = {
    HOME: home,
    USERPROFILE: home,
    XDG_CONFIG_HOME: home,
    RESPIN_HOME: `${home}\\respin`,
    TEMP: temp,
    TMP: temp,
    ...(wine && { RESPIN_GIT: '', GIT_CONFIG_NOSYSTEM: '0' }),
    ...(killAt && { RESPIN_FAULT: JSON.stringify({ kind: 'kill', path: killAt, root }) }),
  };
  const held = hold && {
    ...hold,
    file: windowsPath(join(repo.path, hold.file)),
    until: hold.until && windowsPath(hold.until),
  };
  respin.env.RESPIN_TEST = JSON.stringify({ env, hold: held });
  const preload = fileURLToPath(new URL('preload.cjs', import.meta.url));
  const words = ['--require', windowsPath(preload), windowsPath(respinScript), ...args];
  return wine ? [wine, ['node.exe', ...words]] : [process.execPath, words];
}

export function runOnWindows(respin: Respin, repo: TestRepo, args: string[], trouble?: Trouble): Answer {
  const [program, words] = commandFor(respin, repo, [...args, '-C', windowsPath(repo.path), '--json'], trouble);
  for (let attempt = 1; ; attempt++) {
    const { status, stdout, stderr } = spawnSync(program, words, {
      env: respin.env,
      encoding: 'utf8',
      timeout: 120_000,
    });
    // Now and then Wine's own launcher gives up, before Node has started.
    if (wine && attempt < 3 && stdout.startsWith('Application could not be started')) continue;
    return { code: status, stderr, ...JSON.parse(stdout || '{}') };
  }
}
