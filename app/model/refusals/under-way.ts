import { Refusal } from './refusal';

export type GitOperation = 'rebase' | 'am' | 'merge' | 'cherry-pick' | 'revert' | 'bisect';

export function underWay(operation: GitOperation): Refusal {
  return new Refusal(
    'operation-under-way',
    `Git is in the middle of ${operation === 'am' ? 'applying patches (git am)' : `a ${operation}`} in this repository.`,
    operation === 'bisect'
      ? 'End it with "git bisect reset", then try again.'
      : `Finish it with "git ${operation} --continue" or give it up with "git ${operation} --abort", then try again.`,
  );
}
