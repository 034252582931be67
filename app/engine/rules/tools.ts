import { readFileSync, statSync } from 'node:fs';
import type { Attributes } from '../../git/attributes/attributes';
import type { ObjectStore } from '../../git/objects/store';
import type { Config } from '../../git/repository/config';
import { lfsFile, lfsFolder } from '../../git/repository/lfs';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import type { ByteChange, Move, UpdatedFile } from '../../model/rules/kinds/kind';
import { ByteChanger, type ByteTools } from './change-bytes';
import type { Filters } from './filters';
import { ReferenceMover } from './move-references';

/** What rules work with, and the answers that stay true from one set of rules to the next. */
export class RuleTools implements ByteTools {
  readonly store: ObjectStore;
  readonly made = new Set<Oid>();
  readonly followed = new Map<Oid, UpdatedFile[]>();
  private readonly referenceMovers = new Map<string, ReferenceMover>();
  private readonly changers = new Map<string, ByteChanger>();
  private lfs: string | undefined;
  private config: Promise<Config> | undefined;

  constructor(
    private readonly repository: Repository,
    readonly attributes: Attributes,
    readonly filters: Filters,
  ) {
    this.store = repository.store;
  }

  lfsFolder(): string {
    return (this.lfs ??= this.repository.scratch.folder('lfs'));
  }

  async readFromLfs(id: string): Promise<Buffer | null> {
    const config = await (this.config ??= this.repository.config());
    const file = lfsFile(lfsFolder(this.repository, config), id);
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? Infinity;
    return size <= limits.fileBytes ? readFileSync(file) : null;
  }

  referenceMoverFor(move: Move): ReferenceMover {
    const key = JSON.stringify([move.from, move.to]);
    const mover = this.referenceMovers.get(key) ?? new ReferenceMover(this, move);
    this.referenceMovers.set(key, mover);
    return mover;
  }

  changerFor(change: ByteChange): ByteChanger {
    const changer = this.changers.get(change.key) ?? new ByteChanger(this, change);
    this.changers.set(change.key, changer);
    return changer;
  }
}
