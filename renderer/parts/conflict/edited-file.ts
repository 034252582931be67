import type { OpenFile, Source } from '../../../app/api/contract';
import { blockTexts, openDocument, type MergeDocument } from '../../../app/model/conflict/document';
import type { Answer, HunkAnswers } from '../../../app/model/conflict/schema';
import { workOf } from '../../../app/model/conflict/work';
import type { Oid } from '../../../app/model/git/oid';
import { call } from '../../state/engine/client';
import { report } from '../../state/notices';
import { createMergeStore, type MergeStore } from './merge-store';
import { startingPoint } from './starting-point';

const saveDelay = 200;

/** A file in the editor: its store, and the saving of half-done work. */
export class EditedFile {
  readonly store: MergeStore;
  /** As Git merged it, with nothing decided. */
  readonly fresh: MergeDocument;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly source: Source,
    readonly opened: OpenFile,
    private answer: Oid | null,
  ) {
    this.fresh = openDocument(opened.regions);
    const { document, past } = startingPoint(this.fresh, opened, answer);
    this.store = createMergeStore(document, past);
    this.store.subscribe((state, before) => {
      if (state.document !== before.document) this.saveSoon();
    });
  }

  saveSoon(): void {
    this.timer ??= setTimeout(() => this.flush(), saveDelay);
  }

  flush(): void {
    if (this.timer !== undefined) this.save().catch(report);
  }

  async save(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const work = workOf(this.store.getState().document, this.fresh, this.opened.encoding, this.answer);
    await call('conflict.keepWork', { id: this.opened.id, work });
  }

  startAgain(): void {
    this.answer = null;
    this.store.getState().change(() => this.fresh);
    this.saveSoon();
  }

  async finish(mode: string): Promise<{ answer: Answer; lesson: HunkAnswers }> {
    const texts = blockTexts(this.store.getState().document);
    const given = await call('conflict.finish', { source: this.source, encoding: this.opened.encoding, texts, mode });
    this.answer = blobOf(given.answer);
    await this.save();
    return given;
  }
}

/** The one file that an answer names outright. */
export function blobOf(answer: Answer | null): Oid | null {
  return answer?.kind === 'files' && answer.files.length === 1 ? (answer.files[0]?.entry?.oid ?? null) : null;
}
