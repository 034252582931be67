import * as z from 'zod';
import { Session } from '../engine/session';
import { isTrusted } from '../git/repository/trust';
import { fingerprint } from '../git/repository/watch';
import type { Progress } from '../model/host/call';
import { isTool } from '../model/host/ending';
import type { Launch } from '../model/host/launch';
import type { ClientMessage, ServerMessage } from '../model/host/messages';
import { problemOf, Refusal } from '../model/refusals/refusal';
import { onHeldFile } from '../system/patience';
import { openAhead } from './open-ahead';
import { routes } from './routes/all';
import type { Call, Route } from './routes/route';

export type { ServerMessage };

export interface Connection {
  receive(message: unknown): void;
  close(): Promise<void>;
}

const messageSchema: z.ZodType<ClientMessage> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('call'), id: z.int(), route: z.string(), params: z.unknown() }),
  z.object({ type: z.literal('cancel'), id: z.int() }),
]);

const routesByName = new Map<string, Route>(Object.entries(routes));
const watchInterval = 500;
const progressInterval = 100;

/** The engine's end of one window. A host only carries the messages. `isEarly` says that the page is still loading. */
export function connect(send: (message: ServerMessage) => void, launch: Launch, isEarly = false): Connection {
  const running = new Map<number, { controller: AbortController; done: Promise<void> }>();
  let session: Session | undefined;
  let seen = '';
  let ahead = isEarly && launch.path && !isTool(launch) ? openAhead(launch.path) : undefined;

  const watcher = setInterval(() => {
    const now = session && fingerprint(session.repository.location);
    if (!now || now === seen) return;
    seen = now;
    send({ type: 'changed' });
  }, watchInterval);

  const stopTelling = onHeldFile((file) => send({ type: 'held', file }));

  // Work that was started ahead of need can fail with nobody waiting. That must not end the engine mid-Apply.
  const overlook = (error: unknown): void => console.error(error);
  process.on('unhandledRejection', overlook);

  /** Lets the calls that came before `id`, or all, end first: an Apply that has begun must finish. */
  async function endCalls(id?: number): Promise<void> {
    const position = [...running.keys()].findIndex((other) => other === id);
    const earlier = [...running.values()].slice(0, position < 0 ? undefined : position);
    for (const { controller } of earlier) controller.abort();
    await Promise.all(earlier.map(({ done }) => done));
  }

  /** The session that was opened ahead, if it is of this path. Otherwise it is closed. */
  async function takeAhead(path?: string): Promise<Session | null> {
    const opening = ahead;
    ahead = undefined;
    const early = (await opening) ?? null;
    if (path === launch.path) return early;
    await early?.close();
    return null;
  }

  function callFor(id: number, signal: AbortSignal): Call {
    let reported = Date.now();
    return {
      signal,
      launch,
      get session(): Session {
        if (!session) throw new Refusal('no-repository', 'No repository is open.', 'Open one first.');
        return session;
      },
      progress(progress: Progress): void {
        if (Date.now() - reported < progressInterval && !progress.found) return;
        reported = Date.now();
        send({ type: 'progress', id, progress });
      },
      async open(path: string): Promise<Session> {
        const opened = (await takeAhead(path)) ?? (await Session.open(path, isTrusted));
        if (session) await endCalls(id);
        const left = session;
        session = opened;
        seen = fingerprint(opened.repository.location);
        await left?.close();
        return opened;
      },
      exit: (code) => send({ type: 'exit', code }),
    };
  }

  async function answer(id: number, name: string, params: unknown, signal: AbortSignal): Promise<void> {
    try {
      const route = routesByName.get(name);
      if (!route) throw new Refusal('bad-request', `There is no route "${name}".`, 'Reload the window.');
      send({ type: 'result', id, value: (await route.run(params, callFor(id, signal))) ?? null });
    } catch (error) {
      const cancelled = signal.aborted && !(error instanceof Refusal && error.code === 'unfinished');
      const problem = cancelled ? { code: 'cancelled', message: 'Cancelled.', cure: '' } : problemOf(error);
      if (problem.code === 'bug') console.error(error);
      send({ type: 'problem', id, problem });
    }
  }

  return {
    receive(received) {
      const { data: message } = messageSchema.safeParse(received);
      // Without an id there is nobody to tell.
      if (!message) return;
      if (message.type === 'cancel') return running.get(message.id)?.controller.abort();
      if (running.has(message.id)) return;
      const controller = new AbortController();
      const done = answer(message.id, message.route, message.params, controller.signal).finally(() =>
        running.delete(message.id),
      );
      running.set(message.id, { controller, done });
    },
    async close() {
      clearInterval(watcher);
      await endCalls();
      await Promise.all([session?.close(), takeAhead()]);
      stopTelling();
      process.off('unhandledRejection', overlook);
    },
  };
}
