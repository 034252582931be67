import type { Git } from '../run/git';

export interface Setting {
  /** `system`, `global`, `local`, `worktree` or `command`. */
  scope: string;
  /** Section and name in lower case, as Git lists them. */
  key: string;
  value: string;
}

/** Git's settings, read once. */
export class Config {
  private constructor(readonly settings: Setting[]) {}

  static async read(git: Git): Promise<Config> {
    const records = await git.records(['config', '--list', '--show-scope', '-z']);
    const settings: Setting[] = [];
    for (let n = 0; n < records.length; n += 2) {
      const [key = '', ...lines] = (records[n + 1] ?? '').split('\n');
      settings.push({ scope: records[n] ?? '', key, value: lines.length ? lines.join('\n') : 'true' });
    }
    return new Config(settings);
  }

  all(key: string): string[] {
    return this.settings.filter((setting) => setting.key === key).map((setting) => setting.value);
  }

  get(key: string): string | undefined {
    return this.all(key).at(-1);
  }

  flag(key: string, otherwise = false): boolean {
    const value = this.get(key);
    return value === undefined ? otherwise : !/^(false|no|off|0|)$/i.test(value);
  }
}
