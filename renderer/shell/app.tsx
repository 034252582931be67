import { Unplug } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import type { ResultOf } from '../../app/api/contract';
import { type Problem, problemOf } from '../../app/model/refusals/refusal';
import { useDiffOptions } from '../parts/commit/diff-options';
import { loadPanes } from '../parts/panes';
import { RegisterDialog } from '../screens/git-tools/register-dialog';
import { WhichGitDialog } from '../screens/git-tools/which-git-dialog';
import { Welcome } from '../screens/welcome/welcome';
import { call } from '../state/engine/client';
import { host } from '../state/engine/host';
import { useHelp } from '../state/help';
import { attempt, notify } from '../state/notices';
import { usePicker } from '../state/pick';
import { usePlanStore } from '../state/plan';
import { useView } from '../state/view';
import { openRepository } from '../state/workspace';
import { Empty } from '../ui/empty';
import { keepFocus } from '../ui/focus';
import { loadedLater } from '../ui/loaded-later';
import { Loading } from '../ui/working';
import { Crash } from './crash';
import { joinDesktop } from './desktop';
import { About } from './help/about';
import { Notices } from './notices';
import { PathPicker } from './path-picker';
import './shell.css';
import { Workspace } from './workspace';

const ToolWindow = loadedLater(async () => (await import('../screens/git-tools/tool-window')).ToolWindow);

type Start = ResultOf<'app.start'> & { failure: Problem | null };

/** Call once, before the first render, so that the engine answers while the page draws. */
export async function start(): Promise<Start> {
  const [started] = await Promise.all([call('app.start', {}), loadPanes()]);
  useView.setState({ oldestFirst: started.oldestFirst });
  if (started.diff) useDiffOptions.setState(started.diff);
  if (started.problem) notify({ tone: 'amber', title: started.problem.message, text: started.problem.cure });
  const remembered = decodeURIComponent(location.hash.slice(1));
  const path = remembered === 'welcome' || 'tool' in started.launch ? undefined : remembered || started.launch.path;
  const failure = path ? await openRepository(path).then(() => null, problemOf) : null;
  if (!started.launch.tool) joinDesktop();
  return { ...started, failure };
}

export function App({ starting }: { starting: Promise<Start> }): ReactElement {
  const [started, setStarted] = useState<Start>();
  const [lost, setLost] = useState(false);
  const hasPlan = usePlanStore((store) => store.plan !== null);
  const request = usePicker((store) => store.request);
  const wantsAbout = useHelp(({ page }) => page === 'about');
  useEffect(keepFocus, []);
  useEffect(() => {
    host.onLost(() => setLost(true));
    attempt(starting.then(setStarted));
  }, [starting]);

  const content = (): ReactElement => {
    if (lost) {
      return (
        <Empty icon={Unplug} title="Respin has stopped">
          Your plan is saved. Start Respin again and open the address that it prints.
        </Empty>
      );
    }
    if (started && 'tool' in started.launch) return <ToolWindow launch={started.launch} />;
    if (hasPlan) return <Workspace />;
    if (started) return <Welcome recent={started.recent} failure={started.failure} />;
    return <Loading doing="Opening" />;
  };
  return (
    <div className="pane">
      <Crash>{content()}</Crash>
      {wantsAbout && !hasPlan && <About />}
      {request && <PathPicker request={request} />}
      <RegisterDialog />
      <WhichGitDialog />
      <Notices />
    </div>
  );
}
