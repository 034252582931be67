import { CircleCheck } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { exitCodeOf } from '../../../app/model/host/bridge';
import type { Launch } from '../../../app/model/host/launch';
import type { Problem } from '../../../app/model/refusals/refusal';
import { ConflictEditor } from '../../parts/conflict/conflict-editor';
import type { ConflictSource } from '../../parts/conflict/conflict-source';
import { headingsOf } from '../../parts/conflict/under-way-conflicts';
import { call } from '../../state/engine/client';
import { host } from '../../state/engine/host';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Empty } from '../../ui/empty';
import { Working } from '../../ui/working';
import { TodoEditor } from './todo-editor';

const cancel = (): void => attempt(call('tool.cancel', {}));

/** The window while Git is waiting for it. */
export function ToolWindow({ launch }: { launch: Launch }): ReactElement {
  const [ended, setEnded] = useState(false);
  useEffect(() => host.onMessage((message) => exitCodeOf(message) !== null && setEnded(true)), []);
  if (ended) {
    return (
      <Empty icon={CircleCheck} title="Git has taken over again">
        You can close this window.
      </Empty>
    );
  }
  return <main className="pane">{launch.tool?.kind === 'mergetool' ? <MergeTool /> : <TodoTool />}</main>;
}

function Waiting({ problem }: { problem: Problem | null }): ReactElement {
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

function MergeTool(): ReactElement {
  const { data, problem } = useQuery('tool.openMerge', {});
  if (!data) return <Waiting problem={problem} />;
  const source: ConflictSource = {
    title: 'Git is waiting',
    items: [
      {
        conflict: data.conflict,
        answer: null,
        headings: headingsOf(data.underWay),
        readSource: async () => ({ options: {}, tree: null, disk: data.disk }),
        resolve: ({ answer }, disk) => call('tool.saveMerge', { answer, disk }),
      },
    ],
    hunkAnswers: [],
    back: null,
    reassurance: 'Nothing is written until you mark the file resolved.',
    actions: <Button onClick={cancel}>Cancel</Button>,
  };
  return <ConflictEditor source={source} />;
}

function TodoTool(): ReactElement {
  const { data, problem } = useQuery('tool.openTodo', {});
  if (!data) return <Waiting problem={problem} />;
  return (
    <TodoEditor
      given={data.rows}
      running={data.running}
      onCancel={cancel}
      onSave={(rows) => attempt(call('tool.saveTodo', { seen: data.file, rows }))}
    />
  );
}
