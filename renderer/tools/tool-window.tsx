import { CircleCheck } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Launch } from '../../app/api/launch';
import type { Problem } from '../../app/refusal';
import { call } from '../api/client';
import { useQuery } from '../api/use-query';
import { ConflictDesk } from '../conflict/conflict-desk';
import type { Desk } from '../conflict/desk';
import { headingsOf } from '../conflict/under-way-desk';
import { report } from '../stores/notices';
import { Button } from '../ui/button';
import { ProblemCallout } from '../ui/callout';
import { Empty } from '../ui/empty';
import { Working } from '../ui/working';
import { TodoEditor } from './todo-editor';

interface ToolProps {
  cancel(): void;
  /** Waits for a call that ends the tool. */
  ending(call: Promise<unknown>): Promise<void>;
}

/** The window while Git is waiting for it. */
export function ToolWindow({ launch }: { launch: Launch }): ReactElement {
  const [ended, setEnded] = useState(false);
  if (ended) {
    return (
      <Empty icon={CircleCheck} title="Git has taken over again">
        You can close this window.
      </Empty>
    );
  }
  const ending = (work: Promise<unknown>): Promise<void> => work.then(() => setEnded(true));
  const props = { ending, cancel: () => void ending(call('tool.cancel', {})).catch(report) };
  return (
    <main className="pane">
      {launch.tool?.kind === 'mergetool' ? <MergeTool {...props} /> : <TodoTool {...props} />}
    </main>
  );
}

function Waiting({ problem, cancel }: { problem: Problem | null; cancel(): void }): ReactElement {
  return (
    <div className="empty">
      {problem ? (
        <ProblemCallout problem={problem} actions={<Button onClick={cancel}>Cancel</Button>} />
      ) : (
        <Working doing="Opening" />
      )}
    </div>
  );
}

function MergeTool({ cancel, ending }: ToolProps): ReactElement {
  const { data, problem } = useQuery('tool.openMerge', {});
  if (!data) return <Waiting {...{ problem, cancel }} />;
  const desk: Desk = {
    title: 'Git is waiting',
    items: [
      {
        conflict: data.conflict,
        answer: null,
        headings: headingsOf(data.underWay),
        readSource: async () => ({ options: {}, tree: null, disk: data.disk }),
        settle: ({ answer }, disk) => ending(call('tool.saveMerge', { answer, disk })),
      },
    ],
    lessons: [],
    back: null,
    reassurance: 'Nothing is written until you mark the file resolved.',
    actions: <Button onClick={cancel}>Cancel</Button>,
  };
  return <ConflictDesk desk={desk} />;
}

function TodoTool({ cancel, ending }: ToolProps): ReactElement {
  const { data, problem } = useQuery('tool.openTodo', {});
  if (!data) return <Waiting {...{ problem, cancel }} />;
  return (
    <TodoEditor
      given={data.rows}
      running={data.running}
      onCancel={cancel}
      onSave={(rows) => void ending(call('tool.saveTodo', { seen: data.file, rows })).catch(report)}
    />
  );
}
