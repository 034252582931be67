import { existsSync, readdirSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import type { Config, Setting } from './config';

const programKey =
  /^(merge\..+\.driver|filter\..+\.(clean|smudge|process)|core\.(hookspath|sshcommand)|gpg\.(.+\.)?program|hook\..+\.command)$/;

function ownPrograms(config: Config): Setting[] {
  return config.settings.filter(
    ({ scope, key }) => (scope === 'local' || scope === 'worktree') && programKey.test(key),
  );
}

/** The programs that a repository brings along, and that Git would run for Respin. */
export function listPrograms(config: Config, commonDir: string): string[] {
  const folder = join(commonDir, 'hooks');
  const hooks = existsSync(folder) ? readdirSync(folder).filter((name) => !name.endsWith('.sample')) : [];
  return [...hooks.map((name) => `hook ${name}`), ...ownPrograms(config).map(({ key, value }) => `${key}: ${value}`)];
}

/** Settings that keep Git from running any of them. A merge driver then reports a conflict. */
export function withoutPrograms(config: Config): Record<string, string> {
  const silenced = ownPrograms(config).map(({ key }) => [key, key.startsWith('filter.') ? '' : 'false'] as const);
  return { ...Object.fromEntries(silenced), 'core.hooksPath': devNull };
}
