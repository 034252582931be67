import { mkdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { Memo } from '../../model/collections/memo';
import { asOid, isFile, isTree, type Oid } from '../../model/git/oid';
import { isSafePath } from '../../model/git/safe-path';
import type { PathAttributes } from '../../model/rules/kinds/kind';
import { diskPath } from '../../system/disk-path';
import type { Tree } from '../objects/tree';
import type { Config } from '../repository/config';
import type { Repository } from '../repository/repository';
import type { Git } from '../run/git';
import { CheckAttr } from './check-attr';

const names = ['text', 'crlf', 'eol', 'filter'];
const mostRunning = 8;

interface Shared {
  repository: Repository;
  autocrlf: boolean;
  /** The one used longest ago comes first. */
  running: Map<Attributes, CheckAttr>;
  ending: Set<Promise<void>>;
}

/**
 * The attributes that bear on one folder of a commit. Git itself is asked, in a scratch work tree that holds only the
 * .gitattributes files on the way there, so the user's, the system's and `info/attributes` count, as does letter case.
 */
export class Attributes {
  private readonly inner = new Map<string, Attributes>();
  private readonly answers = new Memo<PathAttributes>(500_000);
  private readonly stored = new Memo<Oid>();
  private git: Promise<Git> | undefined;

  private constructor(
    private readonly shared: Shared,
    /** Equal for equal attributes. */
    readonly key: string,
    private readonly files: readonly (readonly [path: string, blob: Oid])[],
  ) {}

  /** Those from outside the commits. Answers are kept, so make it anew when `attributeSources` changes. */
  static outside(repository: Repository, config: Config): Attributes {
    const shared: Shared = {
      repository,
      autocrlf: config.flag('core.autocrlf'),
      running: new Map(),
      ending: new Set(),
    };
    repository.store.beforeClosing(() => {
      for (const attributes of shared.running.keys()) attributes.stop();
      return Promise.all(shared.ending);
    });
    return new Attributes(shared, '', []);
  }

  /** Those inside a folder with these entries. `folder` ends in a slash, or is empty. */
  within(folder: string, entries: Tree): Attributes {
    const own = entries.get('.gitattributes');
    // Git reads no attributes through a link.
    return own && isFile(own) ? this.withFile(folder, own.oid) : this;
  }

  withFile(folder: string, blob: Oid): Attributes {
    const key = `${this.key}${blob}${folder}\0`;
    let inner = this.inner.get(key);
    inner ??= new Attributes(this.shared, key, [...this.files, [`${folder}.gitattributes`, blob]]);
    this.inner.set(key, inner);
    return inner;
  }

  /** Those that bear on a path of a commit's tree. */
  async at(tree: Oid, path: string): Promise<Attributes> {
    const { store } = this.shared.repository;
    let entries = await store.tree(tree);
    let [attributes, folder] = [this.within('', entries), ''];
    for (const name of path.split('/').slice(0, -1)) {
      const entry = entries.get(name);
      if (!entry || !isTree(entry)) break;
      entries = await store.tree(entry.oid);
      attributes = attributes.within((folder += `${name}/`), entries);
    }
    return attributes;
  }

  of(path: string): Promise<PathAttributes> {
    return this.answers.get(path, async () => {
      // Git would refuse to say, as it refuses to check such a file out.
      const [text = 'unset', crlf = '', eol = '', filter = ''] = isSafePath(path) ? await this.ask(path) : [];
      return { text, crlf, eol, filter, autocrlf: this.shared.autocrlf };
    });
  }

  /** The blob that `git add` would make of these bytes at this path, through its filter and line endings. */
  asAdded(path: string, blob: Oid): Promise<Oid> {
    return this.stored.get(blob + path, async () => {
      const options = { input: await this.shared.repository.store.blob(blob), config: { 'core.safecrlf': 'false' } };
      return asOid(await (await this.inWorkTree()).text(['hash-object', '-w', '--stdin', `--path=${path}`], options));
    });
  }

  private async ask(path: string): Promise<string[]> {
    const git = await this.inWorkTree();
    const { running } = this.shared;
    const known = running.get(this);
    const asker = known && !known.hasEnded ? known : new CheckAttr(git, names);
    running.delete(this);
    running.set(this, asker);
    const [idlest] = running.keys();
    if (running.size > mostRunning) idlest?.stop();
    return asker.ask(path);
  }

  private stop(): void {
    const { running, ending } = this.shared;
    const ended = running.get(this)?.close();
    running.delete(this);
    if (ended) ending.add(ended);
    void ended?.then(() => ending.delete(ended));
  }

  private inWorkTree(): Promise<Git> {
    return (this.git ??= this.makeWorkTree());
  }

  private async makeWorkTree(): Promise<Git> {
    const { store, scratch, location } = this.shared.repository;
    const cwd = scratch.folder('attributes');
    for (const [path, blob] of this.files.filter(([path]) => isSafePath(path))) {
      mkdirSync(diskPath(cwd, posix.dirname(path)), { recursive: true });
      writeFileSync(diskPath(cwd, path), await store.blob(blob));
    }
    const env = { GIT_DIR: location.gitDir, GIT_WORK_TREE: cwd, GIT_INDEX_FILE: scratch.file('no-index') };
    return (await store.gitFor([])).with({ cwd, env });
  }
}
