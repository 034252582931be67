import type { Problem } from '../refusals/refusal';
import type { Progress } from './call';

/** From the window to the engine. */
export type ClientMessage =
  { type: 'call'; id: number; route: string; params: unknown } | { type: 'cancel'; id: number };

/** From the engine to the window. */
export type ServerMessage =
  | { type: 'result'; id: number; value: unknown }
  | { type: 'problem'; id: number; problem: Problem }
  | { type: 'progress'; id: number; progress: Progress }
  /** Refs, or what Git is in the middle of, have changed: by Respin or from outside. */
  | { type: 'changed' }
  /** The engine waits for another program to let go of a file. Null once that is over. */
  | { type: 'held'; file: string | null }
  /** Respin was started as a tool for Git, and is done. */
  | { type: 'exit'; code: number };
