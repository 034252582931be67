import { applyRoutes } from '../apply/routes';
import { changeRoutes } from '../changes/routes';
import { cleanupRoutes } from '../cleanup/routes';
import { combineRoutes } from '../combine/routes';
import { conflictRoutes } from '../conflict/routes';
import { desktopRoutes } from '../desktop/routes';
import { fileRoutes } from '../files/routes';
import { historyRoutes } from '../history/routes';
import { journalRoutes } from '../journal/routes';
import { overviewRoutes } from '../overview/routes';
import { planRoutes } from '../plan/routes';
import { repositoryRoutes } from '../repository/routes';
import { reviewRoutes } from '../review/routes';
import { settingsRoutes } from '../settings/routes';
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
