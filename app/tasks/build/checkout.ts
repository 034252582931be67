import { existsSync, readFileSync } from 'node:fs';
import { copyFile, lutimes, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { generatedIn } from '../../firmware/generated';
import { noHooks } from '../../git/repository/programs';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { Git } from '../../git/run/git';
import { modes, type Oid } from '../../model/git/oid';
import { isTag } from '../../model/git/refs';
import { systemCode } from '../../model/refusals/refusal';
import { diskPath } from '../../system/disk-path';
import { fromRaw } from '../../system/text/raw';

const carriedSettings = /^(core\.(autocrlf|eol|symlinks)|user\.(name|email)|filter\..+)$/;
const longAgo = new Date('2000-01-01');

/** Makes scratch checkouts: repositories of their own that borrow the real one's objects, and cannot change it. */
export class Checkouts {
  private constructor(
    private readonly repository: Repository,
    private readonly objects: string,
    private readonly settings: string,
    private readonly tags: string,
    private readonly withoutHooks: Record<string, string>,
    /** For commands: without the variables that would lead Git back to the user's repository. */
    readonly env: NodeJS.ProcessEnv,
  ) {}

  static async prepare(repository: Repository): Promise<Checkouts> {
    const { location, store, untrustedPrograms } = repository;
    const [objects, config, refs, local] = await Promise.all([
      (await store.git()).text(['rev-parse', '--path-format=absolute', '--git-path', 'objects']),
      repository.config(),
      readRefs(repository),
      repository.git.lines(['rev-parse', '--local-env-vars']),
    ]);
    const carried = config.settings.filter(
      ({ scope, key }) =>
        scope === 'local' && carriedSettings.test(key) && !(untrustedPrograms.length && key.startsWith('filter.')),
    );
    const settings = [...carried, { key: 'lfs.storage', value: join(location.commonDir, 'lfs') }].map(configLines);
    // Firmware often takes its version from `git describe`.
    const tags = [...refs.all.values()].flatMap(({ name, oid }) => (isTag(name) ? `${oid} ${name}\n` : []));
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !local.includes(name)));
    return new Checkouts(repository, objects, settings.join(''), tags.join(''), noHooks(config), env);
  }

  /** `folder` must not exist yet. Gives what the log should say about the checkout. */
  async make(commit: Oid, folder: string, signal: AbortSignal): Promise<string[]> {
    const { location, store } = this.repository;
    await mkdir(folder, { recursive: true });
    const git = (await Git.at(folder)).with({ config: this.withoutHooks });
    await git.run(['init', '-q', '--template=', `--object-format=${commit.length === 64 ? 'sha256' : 'sha1'}`], {
      env: { GIT_DEFAULT_REF_FORMAT: 'files' },
    });
    const own = (name: string): string => join(folder, '.git', name);
    await writeFile(own('objects/info/alternates'), fromRaw(`${this.objects}\n`));
    await writeFile(own('config'), fromRaw(this.settings), { flag: 'a' });
    await writeFile(own('packed-refs'), fromRaw(this.tags));
    const shallow = join(location.commonDir, 'shallow');
    if (existsSync(shallow)) await copyFile(shallow, own('shallow'));
    await git.run(['checkout', '-q', '-f', '--no-recurse-submodules', '--detach', commit], { signal });

    // Committed object files would look newer than their sources, and `make` would compile nothing.
    for (const path of (await generatedIn(store, await store.treeOf(commit))).keys()) {
      await lutimes(diskPath(folder, path), longAgo, longAgo).catch((error: unknown) => {
        if (systemCode(error) !== 'ENOENT') throw error;
      });
    }
    return this.fillSubmodules(git, commit, location.workTree, folder, signal);
  }

  /** Takes submodules from the user's own checkouts of them: nothing is downloaded. */
  private async fillSubmodules(
    git: Git,
    commit: string,
    source: string | null,
    folder: string,
    signal: AbortSignal,
  ): Promise<string[]> {
    if (!existsSync(join(folder, '.gitmodules'))) return [];
    const notes: string[] = [];
    for (const record of await git.records(['ls-tree', '-r', '-z', commit], { signal })) {
      const [, mode, oid = '', path = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(record) ?? [];
      if (mode !== modes.submodule) continue;
      const from = source && join(source, path);
      const inner = from && existsSync(join(from, '.git')) ? git.with({ cwd: from }) : null;
      if (!inner || (await inner.run(['cat-file', '-e', oid], { expect: 'any' })).code) {
        notes.push(`The submodule ${path} is empty: this computer does not have its commit ${oid}.`);
        continue;
      }
      const env = { GIT_INDEX_FILE: this.repository.scratch.file('submodule-index') };
      await inner.run(['read-tree', oid], { env, signal, config: { 'core.splitIndex': 'false' } });
      await inner.run(['checkout-index', '--all', '--force'], {
        env: { ...env, GIT_WORK_TREE: join(folder, path) },
        signal,
      });
      notes.push(...(await this.fillSubmodules(inner, oid, from, join(folder, path), signal)));
    }
    return notes;
  }
}

/** Whether a checkout is still at the commit that it was made of. */
export function isStillAt(folder: string, commit: Oid): boolean {
  const head = join(folder, '.git', 'HEAD');
  const text = existsSync(head) ? readFileSync(head, 'latin1').trim() : commit;
  return text === commit || text.startsWith('ref:');
}

function configLines({ key, value }: { key: string; value: string }): string {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  const [section, ...inner] = key.split('.');
  const name = inner.pop();
  return `[${section}${inner.length ? ` ${quoted(inner.join('.'))}` : ''}]\n\t${name} = ${quoted(value)}\n`;
}
