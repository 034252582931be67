import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/repository/repository';
import { readStored, writeStored, type StoredFormat } from '../../system/stored';
import { operationSchema, type Operation } from './schema';

const format: StoredFormat<Operation> = {
  what: 'journal entry',
  version: 1,
  schema: operationSchema,
  cure: 'Move that file elsewhere to go on without it. Its old history stays under refs/respin/.',
};

/** Respin's own folder in the Git directory. */
export function respinFolder(repository: Pick<Repository, 'location'>, ...path: string[]): string {
  return join(repository.location.commonDir, 'respin', ...path);
}

/** The file in that folder that records an operation until it is finished. */
export const intentName = 'pending.json';

/** A file there by which a Respin claims the repository: its computer, its process and a random number. */
export const claimName = /^claim-(\w{8})-(\d+)-\d+$/;

/** Whether an operation is under way, or was until a crash. */
export function hasUnfinished(repository: Pick<Repository, 'location'>): boolean {
  const folder = respinFolder(repository);
  return existsSync(folder) && readdirSync(folder).some((name) => name === intentName || claimName.test(name));
}

/** The refs that keep an operation's old and new objects from being collected. */
export function holdPrefix(id: number): string {
  return `refs/respin/${id}/`;
}

/** Every operation, oldest first. */
export function readJournal(repository: Pick<Repository, 'location'>): Operation[] {
  const folder = respinFolder(repository, 'journal');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d+\.json$/.test(name)) : [];
  return names.flatMap((name) => readStored(format, join(folder, name)) ?? []).sort((a, b) => a.id - b.id);
}

export function writeOperation(repository: Repository, operation: Operation): void {
  writeStored(respinFolder(repository, 'journal', `${operation.id}.json`), operation);
}

export function nextTurn(journal: readonly Operation[]): number {
  return journal.reduce((latest, { turn }) => Math.max(latest, turn), 0) + 1;
}

export function newOperation(journal: readonly Operation[], title: string): Operation {
  const id = (journal.at(-1)?.id ?? 0) + 1;
  const time = new Date().toISOString();
  return { version: 1, id, title, time, state: 'applied', turn: nextTurn(journal), released: false, effects: [] };
}

export function isReversible({ released, effects }: Operation): boolean {
  return !released && effects.every(({ kind }) => kind !== 'final');
}

/** The operation that a plain undo takes back: the one applied last. */
export function nextToUndo(journal: readonly Operation[]): Operation | undefined {
  return latestFirst(journal).find((operation) => operation.state === 'applied' && isReversible(operation));
}

/** The operation that a plain redo repeats: the one undone last, unless something new was applied since. */
export function nextToRedo(journal: readonly Operation[]): Operation | undefined {
  const undone = latestFirst(journal).find((operation) => operation.state === 'undone' && isReversible(operation));
  return undone && !journal.some(({ id, turn }) => id > undone.id && turn > undone.turn) ? undone : undefined;
}

function latestFirst(journal: readonly Operation[]): Operation[] {
  return [...journal].sort((a, b) => b.turn - a.turn);
}
