import { createStore, type StoreApi } from 'zustand';
import { conflictIndexes, isUndecided, type MergeDocument } from '../../../app/model/conflict/document';

/** One open file. Clicks and typing both make a new document, so one list of documents undoes both. */
export interface MergeState {
  document: MergeDocument;
  past: MergeDocument[];
  future: MergeDocument[];
  /** The block of the conflict that keys act on. */
  current: number | null;
  /** Counts requests to scroll to the current conflict. */
  reveals: number;
  change(edit: (document: MergeDocument) => MergeDocument): void;
  typed(document: MergeDocument): void;
  undo(): void;
  redo(): void;
  step(direction: 1 | -1): void;
  goTo(index: number | null): void;
}

export type MergeStore = StoreApi<MergeState>;

const typingPause = 800;
const mostUndos = 500;

export function createMergeStore(initial: MergeDocument, past: MergeDocument[] = []): MergeStore {
  const conflicts = conflictIndexes(initial);
  let lastTyped = 0;
  return createStore<MergeState>((set, get) => {
    const push = (document: MergeDocument): void =>
      set((state) => ({ document, past: [...state.past.slice(-mostUndos), state.document], future: [] }));
    return {
      document: initial,
      past,
      future: [],
      current: firstUndecided(initial) ?? conflicts[0] ?? null,
      reveals: 0,
      change(edit) {
        lastTyped = 0;
        push(edit(get().document));
      },
      typed(document) {
        if (Date.now() - lastTyped < typingPause) set({ document });
        else push(document);
        lastTyped = Date.now();
      },
      undo() {
        const { past, document, future } = get();
        const previous = past.at(-1);
        lastTyped = 0;
        if (previous) set({ document: previous, past: past.slice(0, -1), future: [document, ...future] });
      },
      redo() {
        const { past, document, future } = get();
        const [next, ...rest] = future;
        lastTyped = 0;
        if (next) set({ document: next, past: [...past, document], future: rest });
      },
      step(direction) {
        const at = conflicts.indexOf(get().current ?? -1);
        get().goTo(conflicts.at((at + direction) % conflicts.length) ?? null);
      },
      goTo: (index) => set((state) => ({ current: index ?? state.current, reveals: state.reveals + 1 })),
    };
  });
}

function firstUndecided(document: MergeDocument): number | null {
  const index = document.blocks.findIndex(isUndecided);
  return index < 0 ? null : index;
}
