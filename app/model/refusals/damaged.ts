import { Refusal } from './refusal';

export function damaged(what: string): Refusal {
  return new Refusal(
    'missing-object',
    `The repository is incomplete or damaged: ${what}.`,
    'Run "git fsck" to see the extent, then fetch the missing part or restore it from another copy.',
  );
}
