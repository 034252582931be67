import type { WebSocket } from 'ws';
import { connect } from '../../api/connection';
import { exitCodeOf } from '../../model/host/bridge';
import { abandonedCode, isTool, stopSignals } from '../../model/host/ending';
import type { Launch } from '../../model/host/launch';
import { listAssets } from './assets';
import { listen } from './loopback';

export interface Served {
  url: string;
  /** The command's exit code, once the server has stopped and every connection has cleaned up. */
  finished: Promise<number>;
  close(): Promise<void>;
}

/** A reload looks like a closed window at first, so a tool waits this long for its window to come back. */
const reconnectMs = 5000;

/** The browser host: serves the window on loopback, with one engine connection for each page that opens it. */
export async function serve(launch: Launch, { port = 0 }: { port?: number } = {}): Promise<Served> {
  const open = new Set<() => void>();
  const closing: Promise<void>[] = [];
  let abandoned: NodeJS.Timeout | undefined;
  let stop: (code: number) => void;
  const stopped = new Promise<number>((resolve) => (stop = resolve));
  const abandon = (): void => stop(abandonedCode(launch));

  function accept(socket: WebSocket): void {
    clearTimeout(abandoned);
    const connection = connect((message) => {
      socket.send(JSON.stringify(message));
      const code = exitCodeOf(message);
      if (code !== null) stop(code);
    }, launch);

    function release(): void {
      if (!open.delete(release)) return;
      closing.push(connection.close().catch((error: unknown) => console.error(error)));
      if (open.size === 0 && isTool(launch)) abandoned = setTimeout(abandon, reconnectMs).unref();
    }
    open.add(release);

    socket.on('message', (data) => {
      if (!open.has(release)) return;
      let message: unknown;
      try {
        message = JSON.parse(String(data));
      } catch {
        return socket.close(1007, 'Messages must be JSON.');
      }
      connection.receive(message);
    });
    // ws reports a broken or oversized message here, having told the window why.
    socket.on('error', release);
    socket.on('close', release);
  }

  const loopback = await listen(port, await listAssets(), accept);
  // Not `once`: under npm, one Ctrl+C arrives twice, and the second must not cut the clean-up short.
  for (const signal of stopSignals) process.on(signal, abandon);

  const finished = stopped.then(async (code) => {
    await loopback.close();
    open.forEach((release) => release());
    await Promise.all(closing);
    for (const signal of stopSignals) process.off(signal, abandon);
    return code;
  });

  return {
    url: loopback.url,
    finished,
    async close() {
      abandon();
      await finished;
    },
  };
}
