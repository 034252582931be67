import { create } from 'zustand';
import { host } from './engine/host';

export interface PickRequest {
  kind: 'folder' | 'file' | 'save';
  title: string;
  suggestedName?: string;
  answer(path: string | null): void;
}

/** What the window's own picker is asking for. It stands in where the host has no native dialogs. */
export const usePicker = create<{ request: PickRequest | null }>(() => ({ request: null }));

function ask(request: Omit<PickRequest, 'answer'>): Promise<string | null> {
  return new Promise((resolve) => {
    const answer = (path: string | null): void => {
      usePicker.setState({ request: null });
      resolve(path);
    };
    usePicker.setState({ request: { ...request, answer } });
  });
}

export function pickFolder(title: string): Promise<string | null> {
  return host.dialogs?.pickFolder(title) ?? ask({ kind: 'folder', title });
}

export function pickFiles(title: string): Promise<string[]> {
  return host.dialogs?.pickFiles(title) ?? ask({ kind: 'file', title }).then((path) => (path ? [path] : []));
}

export function pickSaveFile(title: string, suggestedName: string): Promise<string | null> {
  return host.dialogs?.saveFile(title, suggestedName) ?? ask({ kind: 'save', title, suggestedName });
}
