import { Graphs } from '../git/history/graph';
import type { Found } from '../git/repository/discover';
import { type Location, Repository } from '../git/repository/repository';
import { readSnapshot, type Snapshot } from '../git/repository/snapshot';
import { fingerprint } from '../git/repository/watch';
import type { Oid } from '../model/git/oid';
import type { Plan } from '../model/plan/schema';
import { recover } from './apply/recover';
import { Drafts } from './plans/drafts';
import type { Outcome } from './preview/outcome';
import { type PreviewCall, Previewer } from './preview/previewer';

/** An open repository with its caches: what a window, or one run of a command, works in. */
export class Session {
  readonly previewer: Previewer;
  readonly drafts: Drafts;
  readonly graphs: Graphs;
  /** What became of an operation that a crash had interrupted. */
  recovery: string | null = null;
  private known: { fingerprint: string; snapshot: Promise<Snapshot> } | undefined;

  private constructor(readonly repository: Repository) {
    this.previewer = new Previewer(repository);
    this.drafts = new Drafts(repository);
    this.graphs = new Graphs(repository);
  }

  static async open(place: string | Found, trusted: boolean | ((location: Location) => boolean)): Promise<Session> {
    return new Session(await Repository.open(place, trusted));
  }

  /** Call before anything else, except on a dry run. */
  async recover(): Promise<void> {
    this.recovery = await recover(this.repository);
  }

  /** The repository's refs and settings as they are now. Git is asked only if something changed, or with `fresh`. */
  snapshot(fresh = false): Promise<Snapshot> {
    const now = fingerprint(this.repository.location);
    if (fresh || this.known?.fingerprint !== now) {
      this.known = { fingerprint: now, snapshot: readSnapshot(this.repository) };
      this.known.snapshot.catch(() => (this.known = undefined));
    }
    return this.known.snapshot;
  }

  async preview(plan: Plan, call?: PreviewCall): Promise<Outcome> {
    return this.previewer.preview(plan, await this.snapshot(), call);
  }

  /** Stores bytes that the user supplied, durably, and gives the blob id by which a plan can name them. */
  keepContent(bytes: Buffer): Oid {
    return this.drafts.keepContent(bytes);
  }

  close(): Promise<void> {
    return this.repository.close();
  }
}
