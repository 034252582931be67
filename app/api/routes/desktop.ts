import { release } from 'node:os';
import * as z from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import { commandLog, forBugReport } from '../../git/run/command-log';
import { locateGit } from '../../git/run/locate';
import { problemOf } from '../../model/refusals/refusal';
import { panesSchema, readPanes, rememberPanes } from '../../system/remembered';
import { route } from './route';

async function describeGit(): Promise<string> {
  try {
    const { version, bundled, path } = await locateGit();
    return `${version}, ${bundled ? 'Respin’s own' : 'installed'}, at ${forBugReport(path)}`;
  } catch (error) {
    return forBugReport(problemOf(error).message);
  }
}

export const desktopRoutes = {
  'app.about': route(z.object({}), async () => {
    const { electron, node } = process.versions;
    const facts = {
      Respin: manifest.version,
      Git: await describeGit(),
      'Runs in': electron ? `Electron ${electron}` : `a browser, served by Node ${node}`,
      System: `${process.platform} ${release()}, ${process.arch}`,
    };
    return { facts, commands: commandLog() };
  }),

  'panes.read': route(z.object({}), readPanes),

  'panes.remember': route(panesSchema, rememberPanes),
};
