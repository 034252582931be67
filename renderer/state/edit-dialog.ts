import { create } from 'zustand';
import type { Uncommitted } from '../../app/api/contract';
import type { Oid } from '../../app/model/git/oid';
import type { StepId } from '../../app/model/plan/schema';
import type { Chosen } from './combine';

/** A change to the plan that takes a dialog. */
export type EditDialogRequest =
  | { kind: 'files'; id: StepId; commit: Oid; path: string | undefined; line: number | undefined }
  | { kind: 'split'; id: StepId; change: { from: Oid; to: Oid } }
  | { kind: 'folder'; folder: string; id: StepId | null; replace: boolean }
  | { kind: 'back-fill'; path?: string }
  | { kind: 'cherry-pick'; after: StepId | 'newest' }
  | { kind: 'send'; oid: Oid }
  | { kind: 'absorb'; work: Uncommitted }
  | { kind: 'authors'; ids: StepId[] }
  | {
      kind: 'ref';
      action: 'create' | 'tag' | 'move-tag' | 'rename' | 'delete' | 'switch' | 'try';
      at: Oid;
      ref?: string;
    }
  | { kind: 'new-branch'; ids: StepId[] }
  | { kind: 'compare'; from: Chosen; to: Chosen }
  | { kind: 'replace' }
  | { kind: 'todo' };

export type DialogProps<Kind extends EditDialogRequest['kind']> = Omit<
  Extract<EditDialogRequest, { kind: Kind }>,
  'kind'
>;

export const useEditDialog = create<{ request: EditDialogRequest | null }>(() => ({ request: null }));

export function openEditDialog(request: EditDialogRequest): void {
  useEditDialog.setState({ request });
}

export function closeEditDialog(): void {
  useEditDialog.setState({ request: null });
}
