import type { z } from 'zod';
import type { Session } from '../../engine/session';
import type { CallContext } from '../../model/host/call';
import type { Launch } from '../../model/host/launch';
import { Refusal } from '../../model/refusals/refusal';

/** What a route can reach. It is also the route's `CallContext`: pass it on to make work cancellable and show its progress. */
export interface Call extends Required<CallContext> {
  /** The open repository. Reading this when there is none is refused. */
  readonly session: Session;
  launch: Launch;
  /** Opens a repository in this window, in place of the present one. */
  open(path: string): Promise<Session>;
  /** Ends a window that was started as a tool for Git. */
  exit(code: number): void;
}

export interface Route<Params = never, Result = unknown> {
  /** Only carries the type. */
  accepts?: (params: Params) => void;
  run(params: unknown, call: Call): Promise<Result>;
}

/** One function of the API. Parameters are validated; they and the result must be plain JSON. */
export function route<Schema extends z.ZodType, Result>(
  schema: Schema,
  handler: (params: z.output<Schema>, call: Call) => Result | Promise<Result>,
): Route<z.input<Schema>, Result> {
  return {
    async run(params, call) {
      const parsed = schema.safeParse(params);
      if (parsed.success) return handler(parsed.data, call);
      const [issue] = parsed.error.issues;
      throw new Refusal(
        'bad-request',
        `${issue?.path.join('.') || 'The request'}: ${issue?.message}.`,
        'Correct it, then try again.',
      );
    },
  };
}
