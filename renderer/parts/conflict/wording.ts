import type { Decision } from '../../../app/model/conflict/document';
import type { Pane } from './layout';

export const paneNames: Record<Pane, string> = {
  base: 'Original',
  placed: 'Already in place',
  result: 'Result',
  applied: 'Being applied',
};

export const decisionNames: Record<Exclude<Decision, 'open'>, string> = {
  placed: 'Already in place',
  applied: 'Being applied',
  'placed-first': 'Both, left first',
  'applied-first': 'Both, right first',
  neither: 'Neither change',
  suggested: 'Suggested',
  simple: 'Combined',
  typed: 'Edited by you',
  earlier: 'Your earlier answer',
};
