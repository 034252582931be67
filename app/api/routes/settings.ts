import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import * as z from 'zod';
import { listFolder, typedPath } from '../../system/folders';
import { diffOptionsSchema, readSettingsOrDefaults, updateSettings } from '../../system/settings';
import { route } from './route';

export const settingsRoutes = {
  'app.start': route(z.object({}), (_, { launch }) => {
    const { settings, problem } = readSettingsOrDefaults();
    const recent = settings.recent.map((path) => ({ path, name: basename(path), exists: existsSync(path) }));
    return { launch, recent, oldestFirst: settings.oldestFirst, diff: settings.diff, problem };
  }),

  'settings.update': route(
    z.object({ oldestFirst: z.boolean().exactOptional(), diff: diffOptionsSchema.exactOptional() }),
    (change) => void updateSettings(() => change),
  ),

  'settings.forget': route(z.object({ path: z.string() }), ({ path }) => {
    updateSettings(({ recent }) => ({ recent: recent.filter((other) => other !== path) }));
  }),

  'folder.list': route(z.object({ path: z.string().optional() }), ({ path }) => listFolder(path)),

  'folder.typedPath': route(z.object({ text: z.string() }), ({ text }) => typedPath(text)),
};
