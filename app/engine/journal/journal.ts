import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/repository/repository';
import { Refusal } from '../../model/refusals/refusal';
import { readStored, writeStored, type StoredFormat } from '../../system/stored';
import { effectsOf, operationSchema, type Operation } from './schema';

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

/** Every operation, oldest first. For its plan and its effects on files, use `withDetails`. */
export function readJournal(repository: Pick<Repository, 'location'>): Operation[] {
  const folder = respinFolder(repository, 'journal');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d+\.json$/.test(name)) : [];
  return names.flatMap((name) => readStored(format, join(folder, name)) ?? []).sort((a, b) => a.id - b.id);
}

const detailsFile = (repository: Pick<Repository, 'location'>, id: number): string =>
  respinFolder(repository, 'journal', `${id}.details.json`);

export function withDetails(repository: Pick<Repository, 'location'>, listed: Operation): Operation {
  const { details, ...operation } = listed;
  const whole = details && readStored(format, detailsFile(repository, listed.id));
  if (!whole) return operation;
  const { effects, plan, ids, kept } = whole;
  return { ...operation, effects, plan, ...(ids && { ids }), ...(kept && { kept }) };
}

export function requireOperation(repository: Repository, journal: readonly Operation[], id: number): Operation {
  const operation = journal.find((entry) => entry.id === id);
  if (operation) return withDetails(repository, operation);
  throw new Refusal('unknown-operation', `There is no operation ${id}.`, '"respin log" lists them.');
}

function hasDetails({ plan, kept, effects }: Operation): boolean {
  return plan !== undefined || !!kept?.length || effectsOf(effects, 'files').length > 0;
}

export function countDetails({ details, kept, ids, effects }: Operation): NonNullable<Operation['details']> {
  const files = effectsOf(effects, 'files')[0]?.files.length ?? 0;
  return details ?? { files, kept: kept?.length ?? 0, ...(ids && { ids: ids.length }) };
}

/** Every command lists the journal, so the entry that it reads stays small. */
export function writeOperation(repository: Repository, operation: Operation): void {
  const file = respinFolder(repository, 'journal', `${operation.id}.json`);
  if (!hasDetails(operation)) return writeStored(file, operation);
  writeStored(detailsFile(repository, operation.id), operation);
  const { plan: _plan, ids: _ids, kept: _kept, effects, ...rest } = operation;
  const listed: Operation = {
    ...rest,
    effects: effects.filter(({ kind }) => kind !== 'files'),
    details: countDetails(operation),
  };
  writeStored(file, listed);
}

/** Splits the entries that an earlier Respin wrote whole. Call under the lock. */
export function splitWholeEntries(repository: Repository, journal: readonly Operation[]): void {
  for (const operation of journal.filter(hasDetails)) writeOperation(repository, operation);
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
