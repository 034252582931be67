// What the window may know of the engine, besides app/model/. Types only.
import type { routes } from './routes/all';
import type { Route } from './routes/route';

export type RouteName = keyof typeof routes;
export type ParamsOf<Name extends RouteName> = (typeof routes)[Name] extends Route<infer Params> ? Params : never;
export type ResultOf<Name extends RouteName> =
  (typeof routes)[Name] extends Route<never, infer Result> ? Result : never;

export type { GraphRow } from './routes/history';
export type { RepositoryState } from './routes/repository';
export type { Direction } from '../engine/apply/undo';
export type { OperationSummary } from '../engine/journal/summary';
export type { ChangedFile } from '../git/history/changed-files';
export type { CommitInfo } from '../git/history/commit-info';
export type { FileText } from '../git/history/file-text';
export type { Panes } from '../system/remembered';
export type { MergeFacts, Side } from '../tasks/combine/merge-facts';
export type { Verdict } from '../tasks/combine/verify-tag';
export type { Shares } from '../tasks/edit/changes/pieces';
export type { ShownHunk } from '../tasks/edit/changes/shown-hunks';
export type { Ticks } from '../tasks/cleanup/ticks';
export type { Uncommitted } from '../tasks/edit/changes/uncommitted';
export type { OpenFile, Source } from '../tasks/edit/conflicts/editing';
export type { GitChoice } from '../git/run/locate';
export type { Role } from '../tasks/git-tools/register';
export type { RowPreview } from '../tasks/git-tools/todo-preview';
export type { CheckResult } from '../tasks/review/checks/run';
export type { ReviewSettings } from '../tasks/review/settings';
export type { UnderWay, UnderWayAction } from '../tasks/under-way/types';
