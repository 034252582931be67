import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { systemCode } from '../../model/refusals/refusal';
import type { Config } from '../repository/config';
import type { Repository } from '../repository/repository';

/** A value that changes when the attributes from outside the commits do, or the settings that go with them. */
export function attributeSources({ location }: Repository, config: Config): string {
  const usual = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'attributes');
  const users = config.get('core.attributesfile')?.replace(/^~(?=[\\/])/, () => homedir()) ?? usual;
  const settings = config.settings.filter(({ key }) => /^(filter\.|core\.(autocrlf|eol|ignorecase)$)/.test(key));
  return JSON.stringify([settings, users, [users, join(location.commonDir, 'info', 'attributes')].map(stampOf)]);
}

function stampOf(file: string): string {
  try {
    const { mtimeMs, size } = statSync(file);
    return `${mtimeMs} ${size}`;
  } catch (error) {
    if (systemCode(error)) return '';
    throw error;
  }
}
