import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { Refusal } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import type { GitContext } from '../run/git';
import type { Config, Setting } from './config';
import type { Location } from './discover';

/** Settings under which no hook runs, from the hooks folder or from other settings. */
export function noHooks({ settings }: Config): Record<string, string> {
  const events = settings.filter(({ key }) => /^hook\..+\.event$/s.test(key)).map(({ key }) => [key, '']);
  // Git knows this spelling on Windows too.
  return { 'core.hooksPath': '/dev/null', ...Object.fromEntries(events) };
}

/** Settings that name a program, each with a value that runs none. Null where another guard covers it. */
const programKeys: [key: RegExp, harmless: string | null][] = [
  // A merge driver then reports a conflict.
  [/^merge\..+\.driver$/s, 'false'],
  [/^filter\..+\.(clean|smudge|process)$/s, ''],
  [/^diff\..+\.textconv$/s, 'cat'],
  [/^diff\.(external|.+\.command)$/s, 'false'],
  [/^(gpg\.(.+\.)?program|gpg\.ssh\.defaultkeycommand|hook\..+\.command|core\.alternaterefscommand)$/s, 'false'],
  [/^(core\.hookspath|hook\..+\.event)$/s, null],
  // These run only on the way to a remote, which is closed as a whole.
  [/^(core\.(sshcommand|askpass|gitproxy)|credential\.(.+\.)?helper|protocol\.(.+\.)?allow)$/s, null],
  [/^remote\..+\.(uploadpack|receivepack|vcs|promisor)$|^extensions\.partialclone$/s, null],
];

/** Whether a setting can make Git run a program, or bring in one that does. */
export function leadsToProgram(key: string): boolean {
  const lower = key.toLowerCase();
  return /^(include|alias\.|core\.(fsmonitor|worktree|editor|pager)$)/.test(lower) || !!ruleFor(lower);
}

const ruleFor = (key: string): (typeof programKeys)[number] | undefined =>
  programKeys.find(([pattern]) => pattern.test(key));

function ownPrograms(config: Config): Setting[] {
  return config.settings.filter(({ scope, key }) => (scope === 'local' || scope === 'worktree') && ruleFor(key));
}

/** The programs that a repository brings along, and that Git would run for Respin. */
export function listPrograms(config: Config, { commonDir, gitDir, workTree }: Location): string[] {
  // The user's own setting can point into the project.
  const named = config.get('core.hookspath');
  const inProject = named && !isAbsolute(named) && !named.startsWith('~');
  const folder = inProject ? resolve(workTree ?? gitDir, named) : join(commonDir, 'hooks');
  const hooks = existsSync(folder) ? readdirSync(folder).filter((name) => !name.endsWith('.sample')) : [];
  return [
    ...hooks.map((name) => `hook ${name}`),
    ...ownPrograms(config).map(({ key, value }) =>
      /promisor$|partialclone$/.test(key) ? `${key}: fetches missing files when they are needed` : `${key}: ${value}`,
    ),
  ];
}

/** What keeps Git from running any of them. */
export function withoutPrograms(config: Config): GitContext {
  const silenced = noHooks(config);
  for (const { key } of ownPrograms(config)) {
    // Such a name cannot be passed on to Git, so it could not be silenced.
    if (/\p{Cs}/u.test(key)) {
      throw new Refusal(
        'untrusted',
        `This repository sets up a program under a name that is not text: ${show(key)}.`,
        'Remove it from .git/config, then open the repository again.',
      );
    }
    const harmless = ruleFor(key)?.[1];
    if (typeof harmless === 'string') silenced[key] = harmless;
    if (key.startsWith('filter.')) silenced[key.replace(/\w+$/, 'required')] = 'false';
  }
  return { config: silenced, env: { GIT_ALLOW_PROTOCOL: 'none' } };
}
