// The process that runs the engine for one page load, so that no Git work can block a window.
import { connect } from '../app/api/connection';
import { exitCodeOf } from '../app/model/host/bridge';
import { stopSignals } from '../app/model/host/ending';
import { setAppExecutable } from '../app/system/own-executable';
import type { FromEngine, ToEngine } from './channels';

setAppExecutable(process.argv.at(-1));
// Hooks and the user's commands inherit this environment, and may start a program that is built on Electron.
delete process.env.ELECTRON_RUN_AS_NODE;

let connection: ReturnType<typeof connect> | undefined;
let closing = false;

function send(message: unknown): void {
  const reply: FromEngine = { json: JSON.stringify(message), exitCode: exitCodeOf(message) };
  // Once the main process is gone, there is nobody to tell.
  process.send?.(reply, () => undefined);
}

async function close(): Promise<void> {
  if (closing) return;
  closing = true;
  await connection?.close().catch((error: unknown) => console.error(error));
  process.exit(0);
}

process.on('message', (data: ToEngine) => {
  if (closing) return;
  if (data.kind === 'open') connection = connect(send, data.launch, data.isEarly);
  else if (data.kind === 'message') connection?.receive(JSON.parse(data.json));
  else void close();
});

// Ctrl+C in a terminal reaches this process too.
for (const event of [...stopSignals, 'disconnect']) process.on(event, () => void close());
