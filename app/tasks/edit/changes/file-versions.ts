import { type ChangedFile, changedFiles } from '../../../git/history/changed-files';
import { inBatches } from '../../../git/objects/batches';
import { diffTrees } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import { groupBy } from '../../../model/collections/groups';
import { Memo } from '../../../model/collections/memo';
import { isMerge, layOut } from '../../../model/plan/graph';
import type { Plan } from '../../../model/plan/schema';
import type { Preview, StepResult } from '../../../model/preview/types';
import type { FilePair } from './hunks';

/** One step's change to a file, under the name that the file had then. */
export interface Version extends FilePair {
  step: StepResult;
  path: string;
}

/** Which steps of a plan change which files. Each step is read once, however many files are asked about. */
export class FileVersions {
  private readonly renames = new Memo<Map<string, ChangedFile>>();

  private constructor(
    private readonly repository: Repository,
    /** Newest first. `depth` counts the steps above. */
    private readonly byPath: ReadonlyMap<string, (Version & { depth: number })[]>,
  ) {}

  static async read(repository: Repository, plan: Plan, preview: Preview): Promise<FileVersions> {
    const { store } = repository;
    const read = async (step: StepResult, depth: number): Promise<(Version & { depth: number })[]> => {
      const changes = step.change ? await diffTrees(store, step.change.from, step.change.to) : [];
      return changes.flatMap((change) => (change.from?.oid === change.to?.oid ? [] : { ...change, step, depth }));
    };
    const versions = await inBatches(store, stackOf(plan, preview), {}, 'Reading commits', read);
    return new FileVersions(
      repository,
      groupBy(versions.flat(), ({ path }) => path),
    );
  }

  /** Newest first, across renames, down to the step that adds the file. */
  async of(path: string, below = -1): Promise<Version[]> {
    const own = (this.byPath.get(path) ?? []).filter(({ depth }) => depth > below);
    const adding = own.find(({ from }) => !from);
    if (!adding) return own;
    const later = own.slice(0, own.indexOf(adding));
    const renamed = (await this.renamesIn(adding.step)).get(path);
    if (!renamed?.from) return [...later, adding];
    return [...later, { ...adding, from: renamed.from }, ...(await this.of(renamed.oldPath ?? path, adding.depth))];
  }

  private renamesIn({ id, change }: StepResult): Promise<Map<string, ChangedFile>> {
    return this.renames.get(id, async () => {
      const files = change ? await changedFiles(this.repository, change.from, change.to) : [];
      return new Map(files.map((file) => [file.path, file]));
    });
  }
}

/** The branch's steps, newest first, down to the first merge or conflict: a change cannot be traced through those. */
function stackOf(plan: Plan, preview: Preview): StepResult[] {
  const results = new Map(preview.steps.map((result) => [result.id, result]));
  const stack: StepResult[] = [];
  for (const { step, depth } of [...layOut(plan.steps, plan.head)].reverse()) {
    if (depth || step.action === 'drop') continue;
    const result = results.get(step.id);
    if (isMerge(step) || !result?.change) break;
    stack.push(result);
  }
  return stack;
}
