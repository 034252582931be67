import { expect, test, vi } from 'vitest';
import { call, connect, superseded } from './client';

const engine = vi.hoisted(() => ({ answer: undefined, lastId: 0 }));
vi.mock('./host', () => ({
  host: { onMessage: (listener) => (engine.answer = listener), send: ({ id }) => (engine.lastId = id) },
}));
connect();

function answeredAfterCancel(reason) {
  const controller = new AbortController();
  const answer = call('history.resolve', { revision: 'main' }, { signal: controller.signal });
  controller.abort(reason);
  engine.answer({ type: 'result', id: engine.lastId, value: 'done anyway' });
  return answer;
}

test('work that a cancel came too late for is reported, unless newer work has taken its place', async () => {
  await expect(answeredAfterCancel(undefined)).resolves.toBe('done anyway');
  await expect(answeredAfterCancel(superseded)).rejects.toMatchObject({ code: 'cancelled' });
});
