import type { ReactElement, ReactNode } from 'react';
import type { UnderWay } from '../../../app/api/contract';
import { mergeableFile } from '../../../app/model/conflict/conflict';
import type { Side } from '../../../app/model/conflict/schema';
import { shortId } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { attempt } from '../../state/notices';
import { refAt } from '../../state/repository';
import { ConflictEditor } from './conflict-editor';
import type { ConflictSource, Heading } from './conflict-source';

/** Names the two sides of an operation that Git started. */
export function headingsOf(state: UnderWay | null): Record<Side, Heading> {
  const { operation, head, current, branch } = state ?? {};
  const roles = { merge: 'the branch being merged', revert: 'the opposite of this commit' };
  const role = operation === 'merge' || operation === 'revert' ? roles[operation] : 'the commit that Git stopped at';
  return {
    placed: head
      ? {
          commit: head.oid,
          branch: (operation === 'rebase' && refAt(head.oid)) || branch,
          title: head.subject,
          note: `${shortId(head.oid)} · ${operation === 'rebase' ? 'the new history so far' : 'your branch'}`,
        }
      : { title: '', note: 'what Git calls LOCAL' },
    applied: current
      ? {
          commit: current.oid,
          branch: operation === 'rebase' || operation === 'revert' ? branch : refAt(current.oid),
          title: current.subject,
          note: `${shortId(current.oid)} · ${role}`,
        }
      : { title: '', note: 'what Git calls REMOTE' },
  };
}

interface Props {
  state: UnderWay;
  actions: ReactNode;
  onChange(state: UnderWay | null): void;
  onClose(): void;
}

/** The conflicts that Git left in the work tree. Answers go straight to the files and the index. */
export function UnderWayConflicts({ state, actions, onChange, onClose }: Props): ReactElement {
  const source: ConflictSource = {
    title: state.step ? `Step ${state.step.number} of ${state.step.of}` : `Git’s ${state.operation}`,
    items: state.conflicts.map((conflict) => ({
      conflict,
      answer: conflict.answer,
      headings: headingsOf(state),
      readSource: async () => ({
        options: {},
        tree: null,
        disk: conflict.files[0] ? await call('underWay.disk', conflict.files[0]) : null,
      }),
      resolve: async ({ answer }, disk) =>
        onChange(await call('underWay.resolve', { key: conflict.key, answer, disk })),
      ...(mergeableFile(conflict) && {
        reopen: () => attempt(call('underWay.reopen', { key: conflict.key }).then(onChange)),
      }),
    })),
    hunkAnswers: [],
    back: { label: 'Back', go: onClose },
    reassurance: 'Marking a file resolved writes it to disk. Edits that this overwrites are kept on the Timeline.',
    actions,
    done: onClose,
  };
  return (
    <div className="under-way-conflicts">
      <ConflictEditor source={source} />
    </div>
  );
}
