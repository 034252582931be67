import type { ParamsOf, ResultOf, RouteName } from '../../../app/api/contract';
import type { CallContext, Progress } from '../../../app/model/host/call';
import type { ClientMessage, ServerMessage } from '../../../app/model/host/messages';
import { Refusal } from '../../../app/model/refusals/refusal';
import { host } from './host';

interface Waiting {
  resolve(value: never): void;
  reject(error: Refusal): void;
  context: CallContext;
}

/** A reason to abort with. The engine may finish regardless, and that answer must not undo newer work. */
export const superseded = Symbol('superseded');

const waiting = new Map<number, Waiting>();
/** The calls that have run long enough to report progress. */
const slow = new Map<number, Progress>();
const changeListeners = new Set<() => void>();
const heldListeners = new Set<(file: string | null) => void>();
let lastId = 0;

/** Starts listening to the engine. Call once. */
export function connect(): void {
  // The engine is the other half of this program, so its messages are taken at their word.
  host.onMessage((message) => receive(message as ServerMessage));
}

/** The taskbar follows the oldest of the slow calls. */
function showInTaskbar(): void {
  const [oldest] = slow.values();
  const unknown = 2;
  const fraction = oldest ? (oldest.total ? (oldest.done ?? 0) / oldest.total : unknown) : null;
  host.desktop?.ask({ kind: 'progress', fraction });
}

function receive(message: ServerMessage): void {
  if (message.type === 'changed') return changeListeners.forEach((listener) => listener());
  if (message.type === 'held') return heldListeners.forEach((listener) => listener(message.file));
  if (message.type === 'exit') return;
  const caller = waiting.get(message.id);
  if (!caller) return;
  if (message.type === 'progress') {
    slow.set(message.id, message.progress);
    showInTaskbar();
    return caller.context.progress?.(message.progress);
  }
  if (slow.delete(message.id)) showInTaskbar();
  waiting.delete(message.id);
  if (caller.context.signal?.reason === superseded) caller.reject(new Refusal('cancelled', 'Cancelled.', ''));
  else if (message.type === 'result') caller.resolve(message.value as never);
  else caller.reject(new Refusal(message.problem.code, message.problem.message, message.problem.cure));
}

/** Calls the engine. A failure is a `Refusal`; that of a cancelled call has the code `cancelled`. */
export function call<Name extends RouteName>(
  route: Name,
  params: ParamsOf<Name>,
  context: CallContext = {},
): Promise<ResultOf<Name>> {
  const id = ++lastId;
  const send = (message: ClientMessage): void => host.send(message);
  return new Promise((resolve, reject) => {
    waiting.set(id, { resolve, reject, context });
    send({ type: 'call', id, route, params });
    context.signal?.addEventListener('abort', () => waiting.has(id) && send({ type: 'cancel', id }));
  });
}

export function isCancelled(error: unknown): boolean {
  return error instanceof Refusal && error.code === 'cancelled';
}

/** The repository's refs changed, by Respin or from outside. */
export function onChanged(listener: () => void): void {
  changeListeners.add(listener);
}

/** The engine waits for a file that another program has open or, with null, no longer does. */
export function onHeld(listener: (file: string | null) => void): void {
  heldListeners.add(listener);
}
