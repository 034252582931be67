import { isBranch, isRemote, isTag } from '../../model/git/refs';
import { Refusal } from '../../model/refusals/refusal';
import { isExcluded, parseRefspec, type Refspec, translate } from '../../model/share/refspec';
import { show } from '../../model/text/show';
import type { Git } from '../run/git';
import type { Config } from './config';
import { withoutSecrets } from './network';

/** One of the places that a push to a remote goes to. */
export interface Address {
  /** Without passwords, to be shown. */
  url: string;
  /** A runner, and a name under which it knows this address alone, with all the remote's other settings. */
  git: Git;
  name: string;
}

/** A remote's settings, read as Git reads them. */
export class Remote {
  private readonly fetches: Refspec[];

  private constructor(
    readonly name: string,
    private readonly config: Config,
  ) {
    this.fetches = config.all(`remote.${name}.fetch`).map(parseRefspec);
  }

  static all(config: Config): Remote[] {
    const names = config.settings.flatMap(({ key }) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
    return Array.from(new Set(names), (name) => new Remote(name, config));
  }

  static named(config: Config, name: string): Remote {
    const found = Remote.all(config).find((remote) => remote.name === name);
    if (found) return found;
    throw new Refusal(
      'unknown-remote',
      `This repository has no server named "${show(name)}".`,
      '"git remote" lists the names, and "git remote add NAME URL" adds one.',
    );
  }

  /** The one that plain `git push` or `git fetch` would use on this branch. */
  static usual(config: Config, branch: string, use: 'push' | 'fetch'): Remote | undefined {
    const own = (key: string): string | undefined => config.get(`branch.${branchName(branch)}.${key}`);
    const forPush = use === 'push' ? [own('pushremote'), config.get('remote.pushdefault')] : [];
    const all = Remote.all(config);
    const chosen = [...forPush, own('remote'), 'origin'].flatMap((name) => all.filter((each) => each.name === name));
    return chosen[0] ?? (all.length === 1 ? all[0] : undefined);
  }

  /** Whether a plain `git push` sends every ref, Respin's own too. */
  get pushesEverything(): boolean {
    return this.config.flag(`remote.${this.name}.mirror`) || this.pushes.some(({ source }) => source === 'refs/*');
  }

  /** Whether a plain `git fetch` writes over local branches, as in a clone made with `--mirror`. */
  get fetchesOverBranches(): boolean {
    return this.fetches.some(({ destination }) => /^refs\/(\*|heads\/)/.test(destination));
  }

  /** Whether this clone keeps remote-tracking branches for it. A bare clone does not. */
  get isTracked(): boolean {
    return this.fetches.some(({ destination }) => isRemote(destination));
  }

  /** The local ref that a fetch puts one of the server's in. */
  fetchedAs(onServer: string): string | null {
    if (isExcluded(this.fetches, onServer)) return null;
    return (
      this.fetches.map(({ source, destination }) => translate(onServer, source, destination)).find(Boolean) ?? null
    );
  }

  /** What the server calls a remote-tracking branch. Null if it is not this remote's. */
  nameOnServer(tracking: string): string | null {
    const names = this.fetches.map(({ source, destination }) => translate(tracking, destination, source));
    return (isRemote(tracking) && names.find((name) => name && isBranch(name))) || null;
  }

  /** Where `git push REMOTE NAME` puts a branch or tag. */
  destinationOf(name: string, current: string): string {
    const mapped = this.byPushSettings(name, current);
    if (mapped) return mapped;
    const setting = (key: string): string | undefined => this.config.get(`branch.${branchName(name)}.${key}`);
    const followsUpstream = /^(upstream|tracking)$/.test(this.config.get('push.default') ?? '');
    return (isBranch(name) && followsUpstream && setting('remote') === this.name && setting('merge')) || name;
  }

  /** Whether the remote's `push` settings say what is to be sent, and leave this branch out. */
  leavesOut(name: string, current: string): boolean {
    if (isExcluded(this.pushes, name)) return true;
    const named = this.pushes.filter(({ source, isNegative }) => source && !isNegative);
    return isBranch(name) && named.length > 0 && !this.byPushSettings(name, current);
  }

  async pushAddresses(git: Git): Promise<Address[]> {
    const urls = await git.lines(['remote', 'get-url', '--push', '--all', '--', this.name]);
    const isPlain = urls.length === 1 && urls[0] === (await git.text(['remote', 'get-url', '--', this.name]));
    const prefix = `remote.${this.name}.`;
    const settings = this.config.settings.flatMap(({ key, value }) =>
      key.startsWith(prefix) ? { key: key.slice(prefix.length), value } : [],
    );
    return [...new Set(urls)].map((url, n) => {
      const name = isPlain ? this.name : `${this.name}-push-${n + 1}`;
      const copied = isPlain
        ? []
        : [...settings.filter(({ key }) => !/^(push)?url$|\./.test(key)), { key: 'url', value: url }];
      // A mirror takes no list of refs to push.
      const all = [...copied, { key: 'mirror', value: 'false' }];
      const config = Object.fromEntries(all.map(({ key, value }) => [`remote.${name}.${key}`, value]));
      return { url: withoutSecrets(url), name, git: git.with({ config }) };
    });
  }

  private get pushes(): Refspec[] {
    return this.config.all(`remote.${this.name}.push`).map(parseRefspec);
  }

  private byPushSettings(name: string, current: string): string | null {
    const folder = isTag(name) ? 'refs/tags/' : 'refs/heads/';
    const inFull = (given: string): string => {
      if (given === 'HEAD') return current;
      if (given.startsWith('refs/')) return given;
      return /^(heads|tags)\//.test(given) ? `refs/${given}` : folder + given;
    };
    const found = this.pushes.map(({ source, destination, isNegative }) =>
      source && !isNegative ? translate(name, inFull(source), inFull(destination || source)) : null,
    );
    return found.find(Boolean) ?? null;
  }
}

const branchName = (name: string): string => name.replace(/^refs\/heads\//, '');
