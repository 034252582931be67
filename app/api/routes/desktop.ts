import { release } from 'node:os';
import * as z from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import { commandLog, forBugReport } from '../../git/run/command-log';
import { type GitChoice, gitChoices, locateGit } from '../../git/run/locate';
import { problemOf } from '../../model/refusals/refusal';
import { panesSchema, readPanes, rememberPanes } from '../../system/remembered';
import { readSettingsOrDefaults, updateSettings } from '../../system/settings';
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

  /** A Git that is `named` by RESPIN_GIT overrules the choice. */
  'git.choices': route(z.object({}), async () => {
    const [choices, { bundled }] = await Promise.all([gitChoices(), locateGit()]);
    const inUse: GitChoice = bundled ? 'bundled' : 'installed';
    const wanted = readSettingsOrDefaults().settings.git ?? 'bundled';
    const chosen = 'fault' in choices[wanted] ? inUse : wanted;
    return { choices, chosen, inUse, named: process.env.RESPIN_GIT || null };
  }),

  'git.choose': route(
    z.object({ git: z.enum(['bundled', 'installed']) }),
    (change) => void updateSettings(() => change),
  ),

  'panes.read': route(z.object({}), readPanes),

  'panes.remember': route(panesSchema, rememberPanes),
};
