import { join } from 'node:path';
import * as z from 'zod';
import { readJournal, withDetails } from '../../engine/journal/journal';
import type { Session } from '../../engine/session';
import { isCleanup, ruleContent, savingCaveat } from '../../model/rules/kinds';
import { ruleSchema } from '../../model/rules/schema';
import { removeFile } from '../../system/remove';
import { readStored, type StoredFormat, writeStored } from '../../system/stored';

/** What the user has ticked and added in Clean up, before it enters a plan. */
export const ticksSchema = z.object({
  rules: z.array(ruleSchema),
  /** The findings that were on show, ticked or not. */
  findings: z.array(z.string()),
  /** Names the history that they were found in. */
  history: z.string(),
});
export type Ticks = z.infer<typeof ticksSchema>;

const storedSchema = ticksSchema.extend({ version: z.literal(1), lastOperation: z.int() });
const format: StoredFormat<z.infer<typeof storedSchema>> = {
  what: 'record of what is ticked in Clean up',
  version: 1,
  schema: storedSchema,
  cure: 'Move that file away, and Clean up starts from its suggestions.',
};

const fileOf = ({ drafts }: Session): string => join(drafts.folder, 'cleanup', 'ticks.json');
const withRules = z.object({ rules: z.array(ruleSchema) });

export async function saveTicks(session: Session, ticks: Ticks): Promise<void> {
  await session.drafts.keepBlobs(ticks.rules.flatMap(ruleContent));
  const stored = { version: 1, ...ticks, lastOperation: readJournal(session.repository).at(-1)?.id ?? 0 };
  writeStored(fileOf(session), stored);
}

/** Null once a clean-up has been applied, until that is undone. */
export function readTicks(session: Session): Ticks | null {
  const { repository, drafts } = session;
  const stored = readStored(format, fileOf(session));
  if (!stored) return null;
  const since = readJournal(repository).filter(({ id, state }) => id > stored.lastOperation && state === 'applied');
  if (since.some((entry) => withRules.safeParse(withDetails(repository, entry).plan).data?.rules.some(isCleanup))) {
    // They can hold a password, which is now meant to be gone.
    if (savingCaveat(stored.rules)) removeFile(fileOf(session));
    return null;
  }
  const { rules, findings, history } = stored;
  for (const oid of rules.flatMap(ruleContent)) drafts.restoreContent(oid);
  return { rules, findings, history };
}
