// The engine's end of a window, in the test's own process.
import { onTestFinished } from 'vitest';
import { connect, type Connection } from '../../app/api/connection';
import type { ParamsOf, ResultOf, RouteName } from '../../app/api/contract';

export interface Window {
  connection: Connection;
  /** Rejects with the problem that the window would show. */
  call<Name extends RouteName>(name: Name, params: ParamsOf<Name>): Promise<ResultOf<Name>>;
}

/** `ahead` is a repository for the engine to open before it is asked to, as in Electron. */
export function openWindow(ahead?: string): Window {
  const waiting = new Map();
  const connection = connect(
    (message) => {
      if (message.type === 'result') waiting.get(message.id).resolve(message.value);
      if (message.type === 'problem') waiting.get(message.id).reject(message.problem);
    },
    { path: ahead },
    Boolean(ahead),
  );
  onTestFinished(() => connection.close());
  return {
    connection,
    call: (route, params) =>
      new Promise((resolve, reject) => {
        waiting.set(waiting.size, { resolve, reject: (problem) => reject({ route, ...problem }) });
        connection.receive({ type: 'call', id: waiting.size - 1, route, params });
      }),
  };
}
