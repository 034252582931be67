import { create } from 'zustand';
import type { BuildSettings, BuildState } from '../../app/model/build/types';
import type { Oid } from '../../app/model/git/oid';
import { call } from './engine/client';
import { attempt } from './notices';
import { usePreviewStore } from './preview';
import { changeReviewSettings, loadReviewSettings } from './review-settings';

interface BuildStore {
  states: ReadonlyMap<Oid, BuildState>;
  /** Commits that Review shows, besides the preview's own. */
  shown: Oid[];
  running: AbortController | null;
  /** Rises when a run ends. */
  runs: number;
}

/** What the repository's build command made of each commit. A run goes on while the user is on another screen. */
export const useBuilds = create<BuildStore>(() => ({ states: new Map(), shown: [], running: null, runs: 0 }));

const pollInterval = 250;
let lastAsked = 0;

/** Results are kept by tree, so after an edit of the plan most commits still have theirs. */
async function refreshStates(): Promise<void> {
  const asked = ++lastAsked;
  const command = (await loadReviewSettings())?.build.command;
  const previewed = usePreviewStore.getState().preview?.steps.flatMap(({ commit }) => commit ?? []) ?? [];
  const commits = command ? [...new Set([...previewed, ...useBuilds.getState().shown])] : [];
  const jobs = commits.map((commit) => ({ commit, commands: [command ?? ''] }));
  const answers = jobs.length ? await call('build.states', { jobs }) : [];
  const states = new Map(commits.flatMap((commit, n) => (answers[n] ? [[commit, answers[n]] as const] : [])));
  if (asked === lastAsked) useBuilds.setState({ states });
}

usePreviewStore.subscribe(({ preview }, before) => preview && preview !== before.preview && attempt(refreshStates()));

export function showBuildsOf(shown: Oid[]): void {
  useBuilds.setState({ shown });
  attempt(refreshStates());
}

export interface BuildRequest {
  commits: Oid[];
  compareWith: Oid | null;
  fast: boolean;
  again: boolean;
}

export async function startBuild(build: BuildSettings, request: BuildRequest): Promise<void> {
  if (useBuilds.getState().running) return;
  const running = new AbortController();
  useBuilds.setState({ running });
  const poll = async (): Promise<void> => {
    while (useBuilds.getState().running === running) {
      await refreshStates();
      await new Promise((resolve) => setTimeout(resolve, pollInterval));
    }
  };
  try {
    await changeReviewSettings({ build });
    const built = call('build.series', { ...build, ...request }, { signal: running.signal });
    attempt(poll());
    await built;
  } finally {
    useBuilds.setState(({ runs }) => ({ running: null, runs: runs + 1 }));
    await refreshStates();
  }
}
