import * as z from 'zod';
import type { Session } from '../../engine/session';
import { answerSchema } from '../../model/conflict/schema';
import { oidSchema } from '../../model/git/schema';
import type { ToolOf } from '../../model/host/tool';
import { commentOf, foldsIntoNothing, rowsOf, withRows } from '../../model/plan/todo-file';
import { Refusal } from '../../model/refusals/refusal';
import { writeDurably } from '../../system/stored';
import { fromRaw, toRaw } from '../../system/text/raw';
import { readUserBytes } from '../../system/text/user-file';
import { readToolFiles, spareRepository, writeMerged } from '../../tasks/git-tools/merge-tool';
import { readRegistered, register, roles } from '../../tasks/git-tools/register';
import { isRunning, previewTodo } from '../../tasks/git-tools/todo-preview';
import { changedOnDisk } from '../../tasks/under-way/resolve';
import { readUnderWay } from '../../tasks/under-way/state';
import { route, type Call } from './route';

const rowsSchema = z.array(z.object({ id: z.int(), text: z.string().regex(/^[^\r\n]*$/) }));

// The files come from the launch alone: a window cannot name one to write to.
const notThisTool = (): Refusal =>
  new Refusal('bad-request', 'Git did not start this window for that.', 'Reload the window.');

function todoFile({ launch: { tool } }: Call): string {
  if (tool?.kind !== 'edit-todo') throw notThisTool();
  return tool.file;
}

function mergeTool({ launch: { tool } }: Call): ToolOf<'mergetool'> {
  if (tool?.kind !== 'mergetool') throw notThisTool();
  return tool;
}

async function openAnywhere(call: Call): Promise<Session> {
  try {
    return await call.open(call.launch.path ?? '.');
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== 'not-a-repository') throw error;
    return call.open(await spareRepository());
  }
}

async function readTodo(call: Call): Promise<{ file: string; comment: string }> {
  const file = toRaw(await readUserBytes(todoFile(call), 'todo list'));
  const { config } = await call.session.snapshot();
  const configured = config.settings.findLast(({ key }) => /^core\.comment(char|string)$/.test(key))?.value;
  return { file, comment: commentOf(file, configured) };
}

export const toolRoutes = {
  'tool.cancel': route(z.object({}), (_, call) => call.exit(1)),

  'tool.openTodo': route(z.object({}), async (_, call) => {
    const { repository } = await openAnywhere(call);
    const { file, comment } = await readTodo(call);
    return { file, rows: rowsOf(file, comment), running: isRunning(repository) };
  }),

  'tool.previewTodo': route(z.object({ rows: rowsSchema }), ({ rows }, call) => previewTodo(call.session, rows, call)),

  'tool.saveTodo': route(z.object({ seen: z.string(), rows: rowsSchema }), async ({ seen, rows }, call) => {
    const { file, comment } = await readTodo(call);
    if (file !== seen) throw changedOnDisk('the list');
    if (!isRunning(call.session.repository) && foldsIntoNothing(rows)) {
      throw new Refusal(
        'bad-todo',
        'The first commit has none before it to be squashed into.',
        'Pick it, or move it down.',
      );
    }
    writeDurably(todoFile(call), fromRaw(withRows(file, comment, rows)));
    call.exit(0);
  }),

  'tool.openMerge': route(z.object({}), async (_, call) => {
    const { repository, previewer } = await openAnywhere(call);
    return {
      ...(await readToolFiles(repository.store, mergeTool(call))),
      underWay: await readUnderWay(previewer.mergerFor({})),
    };
  }),

  'tool.saveMerge': route(
    z.object({ answer: answerSchema, disk: oidSchema.nullable() }),
    async ({ answer, disk }, call) => {
      await writeMerged(call.session.repository.store, mergeTool(call), answer, disk);
      call.exit(0);
    },
  ),

  'tool.registered': route(z.object({}), readRegistered),

  'tool.register': route(z.object({ role: z.enum(roles), wanted: z.boolean() }), async ({ role, wanted }) => {
    await register(role, wanted);
    return readRegistered();
  }),
};
