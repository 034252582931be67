import { create } from 'zustand';
import type { BuildSettings, BuildState } from '../../app/model/build/types';
import type { Oid } from '../../app/model/git/oid';
import { call } from './engine/client';
import { attempt } from './notices';
import { usePreviewStore } from './preview';
import { changeReviewSettings, loadReviewSettings } from './review-settings';

interface BuildStore {
  /** The command in Review's field, which `states` are about. With null they are about the stored one. */
  command: string | null;
  states: ReadonlyMap<Oid, BuildState>;
  /** The commits that have been looked up. Only for these does having no state mean "not built". */
  lookedUp: ReadonlySet<Oid>;
  /** Commits that Review shows, besides the preview's own. */
  shown: Oid[];
  running: AbortController | null;
  /** Rises when a run ends. */
  runs: number;
}

/** What the repository's build command made of each commit. A run goes on while the user is on another screen. */
export const useBuilds = create<BuildStore>(() => ({
  command: null,
  states: new Map(),
  lookedUp: new Set(),
  shown: [],
  running: null,
  runs: 0,
}));

const pollInterval = 250;
let lastAsked = 0;

/** Results are kept by tree, so after an edit of the plan most commits still have theirs. */
async function refreshStates(): Promise<void> {
  const asked = ++lastAsked;
  const stored = (await loadReviewSettings())?.build.command;
  const command = useBuilds.getState().command ?? stored;
  const previewed = usePreviewStore.getState().preview?.steps.flatMap(({ commit }) => commit ?? []) ?? [];
  const lookedUp = new Set([...previewed, ...useBuilds.getState().shown]);
  const commits = command ? [...lookedUp] : [];
  const jobs = commits.map((commit) => ({ commit, commands: [command ?? ''] }));
  const answers = jobs.length ? await call('build.states', { jobs }) : [];
  const states = new Map(commits.flatMap((commit, n) => (answers[n] ? [[commit, answers[n]] as const] : [])));
  if (asked === lastAsked) useBuilds.setState({ states, lookedUp });
}

usePreviewStore.subscribe(({ preview }, before) => preview && preview !== before.preview && attempt(refreshStates()));

export function showBuildsOf(shown: Oid[]): void {
  useBuilds.setState({ shown });
  attempt(refreshStates());
}

/** What another command made of the commits says nothing about this one. */
export function showBuildsBy(command: string | null): void {
  useBuilds.setState({ command, states: new Map(), lookedUp: new Set() });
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
