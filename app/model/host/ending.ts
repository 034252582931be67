import type { Launch } from './launch';

/** The signals on which a host closes its connections in good order, so that their scratch folders go. */
export const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Whether Git is waiting for this window's answer, as its sequence editor or merge tool. */
export function isTool(launch: Launch): boolean {
  return launch.tool !== undefined;
}

/** The exit code when a window goes without the engine naming one. Git must not take silence for consent. */
export function abandonedCode(launch: Launch): number {
  return isTool(launch) ? 1 : 0;
}
