import { useEffect } from 'react';
import { create } from 'zustand';
import type { ResultOf } from '../../app/api/contract';
import type { Progress } from '../../app/model/host/call';
import { listOf, shortRef } from '../../app/model/text/show';
import { showCombinePage } from './combine';
import { call } from './engine/client';
import { useQuery } from './engine/use-query';
import { notify } from './notices';
import { useRevision } from './repository';
import { showScreen } from './view';
import { refresh } from './workspace';

interface ShareStore {
  /** The server that the user chose. Null for the usual one. */
  chosen: string | null;
  fetching: { progress: Progress | null; cancel(): void } | null;
  /** Set by a button elsewhere, for the page that it opens to start its work at once. */
  starting: 'publish' | 'catch-up' | null;
}

export const useShare = create<ShareStore>(() => ({ chosen: null, fetching: null, starting: null }));

export function openSharePage(page: 'publish' | 'catch-up'): void {
  useShare.setState({ starting: page });
  showCombinePage(page);
  showScreen('combine');
}

/** Runs `start` if this page was opened to do so, as soon as it can be given. */
export function useStart(page: ShareStore['starting'], start: (() => void) | null): void {
  const isDue = useShare(({ starting }) => starting === page);
  useEffect(() => {
    if (!isDue || !start || useShare.getState().starting !== page) return;
    useShare.setState({ starting: null });
    start();
  }, [isDue, page, start]);
}

type Server = ResultOf<'remote.list'>[number];

/** The repository's servers, and the one that Fetch and Publish use. */
export function useServers(): { all: Server[] | undefined; server: Server | undefined } {
  const all = useQuery('remote.list', {}, useRevision()).latest;
  const chosen = useShare((store) => store.chosen);
  return { all, server: all?.find(({ name }) => name === chosen) ?? all?.find(({ isUsual }) => isUsual) ?? all?.[0] };
}

/** Fetches, and says what came. */
export async function fetchFrom(remote: string): Promise<void> {
  const controller = new AbortController();
  const show = (progress: Progress | null): void =>
    useShare.setState({ fetching: { progress, cancel: () => controller.abort() } });
  show(null);
  try {
    const { changed, movedTags } = await call(
      'remote.fetchNews',
      { remote },
      { signal: controller.signal, progress: (value) => controller.signal.aborted || show(value) },
    );
    const title = changed.length ? `Fetched ${listOf(changed.map(shortRef))}` : `No new commits on ${remote}`;
    const text = `${remote} has moved ${movedTags.length > 1 ? 'the tags' : 'the tag'} ${listOf(movedTags.map(shortRef))}. Fetching moves none of yours.`;
    // After a rewrite the banner stays in sight, and names the tags too.
    const isAlone = movedTags.length > 0 && !(await call('remote.behind', {}));
    notify({ tone: isAlone ? 'amber' : 'green', title, ...(movedTags.length > 0 && { text }) });
  } finally {
    useShare.setState({ fetching: null });
    await refresh();
  }
}
