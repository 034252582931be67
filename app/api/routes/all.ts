import { applyRoutes } from './apply';
import { branchRoutes } from './branches';
import { browseRoutes } from './browse';
import { buildRoutes } from './build';
import { changeRoutes } from './changes';
import { cleanupRoutes } from './cleanup';
import { combineRoutes } from './combine';
import { conflictRoutes } from './conflict';
import { desktopRoutes } from './desktop';
import { fileRoutes } from './files';
import { toolRoutes } from './git-tools';
import { historyRoutes } from './history';
import { journalRoutes } from './journal';
import { overviewRoutes } from './overview';
import { planRoutes } from './plan';
import { projectRoutes } from './projects';
import { remoteRoutes } from './remote';
import { repositoryRoutes } from './repository';
import { reviewRoutes } from './review';
import { settingsRoutes } from './settings';
import { underWayRoutes } from './under-way';

/** The whole API. */
export const routes = {
  ...settingsRoutes,
  ...desktopRoutes,
  ...repositoryRoutes,
  ...historyRoutes,
  ...browseRoutes,
  ...overviewRoutes,
  ...planRoutes,
  ...changeRoutes,
  ...fileRoutes,
  ...conflictRoutes,
  ...projectRoutes,
  ...cleanupRoutes,
  ...combineRoutes,
  ...reviewRoutes,
  ...applyRoutes,
  ...journalRoutes,
  ...buildRoutes,
  ...toolRoutes,
  ...underWayRoutes,
  ...remoteRoutes,
  ...branchRoutes,
};
