import { create } from 'zustand';
import { problemOf } from '../../app/model/refusals/refusal';
import { isCancelled } from './engine/client';

export interface Notice {
  tone: 'green' | 'amber' | 'red';
  title: string;
  text?: string;
  action?: { label: string; run(): void };
  /** What most people do next. */
  next?: Notice['action'] | undefined;
}

/** Messages in the corner of the window. Good news goes by itself; anything else stays until it is dismissed. */
export const useNotices = create<{ notices: (Notice & { id: number })[] }>(() => ({ notices: [] }));

const goodNewsLasts = 10_000;
let lastId = 0;

export function notify(notice: Notice): void {
  const id = ++lastId;
  const stays = (other: Notice): boolean => other.tone !== 'green' && other.title !== notice.title;
  useNotices.setState(({ notices }) => ({ notices: [...notices.filter(stays), { ...notice, id }] }));
  if (notice.tone === 'green') setTimeout(() => dismiss(id), goodNewsLasts);
}

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function report(error: unknown): void {
  if (isCancelled(error)) return;
  const { message, cure } = problemOf(error);
  notify({ tone: 'red', title: message, text: cure });
}

/** Starts work from an event handler, and tells the user if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch(report);
}

/** Says which file the engine is waiting for, for as long as it does. */
export function showHeldFile(file: string | null): void {
  const title = 'Waiting for a file';
  if (file)
    notify({ tone: 'amber', title, text: `Another program, such as a virus scanner or an IDE, has ${file} open.` });
  else useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.title !== title) }));
}
