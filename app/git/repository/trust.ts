import { Refusal } from '../../model/refusals/refusal';
import { readSettingsOrDefaults, updateSettings } from '../../system/settings';
import type { Location, Repository } from './repository';

export function isTrusted({ commonDir }: Location): boolean {
  return readSettingsOrDefaults().settings.trusted.includes(commonDir);
}

export function trust({ commonDir }: Location): void {
  updateSettings(({ trusted }) => ({ trusted: [...new Set([...trusted, commonDir])] }));
}

/** Changing a repository without its hooks and filters could skip a rule of the team, or write wrong files. */
export function requireTrust({ untrustedPrograms }: Repository): void {
  if (!untrustedPrograms.length) return;
  throw new Refusal(
    'untrusted',
    'This repository has programs of its own, which Git runs when history changes.',
    'Choose "Trust this repository" at the top of the window if you know where they come from.',
  );
}
