import { applyRoutes } from './apply';
import { changeRoutes } from './changes';
import { cleanupRoutes } from './cleanup';
import { combineRoutes } from './combine';
import { conflictRoutes } from './conflict';
import { desktopRoutes } from './desktop';
import { fileRoutes } from './files';
import { historyRoutes } from './history';
import { journalRoutes } from './journal';
import { overviewRoutes } from './overview';
import { planRoutes } from './plan';
import { repositoryRoutes } from './repository';
import { reviewRoutes } from './review';
import { settingsRoutes } from './settings';
import type { Route } from './route';

/** The whole API. Each concept keeps its routes beside its code. */
export const routes = {
  ...settingsRoutes,
  ...desktopRoutes,
  ...repositoryRoutes,
  ...historyRoutes,
  ...overviewRoutes,
  ...planRoutes,
  ...changeRoutes,
  ...fileRoutes,
  ...conflictRoutes,
  ...cleanupRoutes,
  ...combineRoutes,
  ...reviewRoutes,
  ...applyRoutes,
  ...journalRoutes,
};

export type RouteName = keyof typeof routes;
export type ParamsOf<Name extends RouteName> = (typeof routes)[Name] extends Route<infer Params> ? Params : never;
export type ResultOf<Name extends RouteName> =
  (typeof routes)[Name] extends Route<never, infer Result> ? Result : never;
