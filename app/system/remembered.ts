// How the user left the window. None of it is worth an error: a file that cannot be read counts as empty.
import { join } from 'node:path';
import * as z from 'zod';
import { Refusal, systemCode } from '../model/refusals/refusal';
import { homeFolder } from './home';
import { isNewer, readStored, writeStored } from './stored';

/** By group of panes, each pane's share in percent. */
export const panesSchema = z.record(z.string(), z.record(z.string(), z.number().min(0).max(100)));
export type Panes = z.infer<typeof panesSchema>;

const placeSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximized: z.boolean(),
  zoom: z.number().min(0.25).max(5),
});

function remembered<T>(name: string, valueSchema: z.ZodType<T>): { read(): T | null; write(value: T): void } {
  const file = (): string => join(homeFolder(), `${name}.json`);
  const schema = z.object({ version: z.literal(1), value: valueSchema });
  const format = { what: `${name} file`, version: 1, schema, cure: 'Delete it.' };
  function unlessUnusable<Result>(work: () => Result): Result | null {
    try {
      return work();
    } catch (error) {
      if (error instanceof Refusal || systemCode(error)) return null;
      throw error;
    }
  }
  return {
    read: () => unlessUnusable(() => readStored(format, file()))?.value ?? null,
    write(value) {
      const stored = { version: 1, value };
      unlessUnusable(() => isNewer(format, file()) || writeStored(file(), stored));
    },
  };
}

// Two files, because Electron's main process writes one and the engine the other.
export const place = remembered('window', placeSchema);
const panes = remembered('panes', panesSchema);

export function readPanes(): Panes {
  return panes.read() ?? {};
}

export function rememberPanes(changed: Panes): void {
  panes.write({ ...readPanes(), ...changed });
}
