import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { app } from 'electron';
import * as z from 'zod';
import { isTool } from '../app/model/host/ending';
import { launchSchema, type Launch } from '../app/model/host/launch';
import { homeFolder } from '../app/system/home';
import { packageRoot } from '../app/system/package-root';

/** With the environment of the terminal that asked, whose PATH finds that project's compiler. */
const requestSchema = z.object({ launch: launchSchema, env: z.record(z.string(), z.string()) });
/** Chromium cuts a message to another instance at 32 KB, command line included. */
const longestRequest = 24_000;

/**
 * Gives the launch to a Respin that is running already, so that a repository has one window. Where there is none it
 * gives false, and later launches arrive at `open`. Must run before Electron is ready.
 */
export function handOver(launch: Launch, open: (launch: Launch, env: NodeJS.ProcessEnv) => void): boolean {
  // The lock goes by this folder, so another copy of Respin never answers for this one.
  const copy = createHash('sha256').update(process.env.PORTABLE_EXECUTABLE_FILE ?? packageRoot());
  app.setPath('userData', join(resolve(homeFolder()), 'electron', copy.digest('hex').slice(0, 8)));

  const request = Buffer.from(JSON.stringify({ launch, env: process.env })).toString('base64');
  // Git waits for a tool's own process.
  if (isTool(launch) || process.env.RESPIN_SEPARATE || request.length > longestRequest) return false;
  if (!app.requestSingleInstanceLock({ request })) return true;

  app.on('second-instance', (_event, _args, _folder, data) => {
    const text = z.object({ request: z.base64() }).safeParse(data).data?.request;
    const asked = requestSchema.safeParse(text && JSON.parse(Buffer.from(text, 'base64').toString())).data;
    open(asked?.launch ?? {}, asked?.env ?? process.env);
  });
  return false;
}
