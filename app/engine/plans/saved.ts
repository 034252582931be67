import * as z from 'zod';
import type { ObjectStore } from '../../git/objects/store';
import { oidSchema } from '../../model/git/schema';
import { planContent, planSchema, planVersion, type Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { parseStored, writeStored, type StoredFormat } from '../../system/stored';
import { unicodeText } from '../../system/text/unicode';
import { readUserBytes } from '../../system/text/user-file';

export const savedSchema = planSchema.extend({ content: z.record(oidSchema, z.base64()).default({}) });

const format: StoredFormat<z.infer<typeof savedSchema>> = {
  what: 'plan',
  version: planVersion,
  schema: savedSchema,
  cure: 'Correct the file, or save the plan again.',
  exact: true,
};

/** Writes a plan with everything that the user supplied, so that it runs in any copy of the repository. */
export async function savePlan(store: ObjectStore, plan: Plan, file: string): Promise<void> {
  const blobs = planContent(plan).map(async (oid) => [oid, (await store.blob(oid)).toString('base64')] as const);
  const saved = { ...planSchema.parse(plan), content: Object.fromEntries(await Promise.all(blobs)) };
  writeStored(file, saved);
}

export async function loadPlan(store: ObjectStore, file: string): Promise<Plan> {
  const text = unicodeText(await readUserBytes(file, 'plan'));
  // A code page can only be guessed, and a wrong guess would garble messages in the history.
  if (text === null || text.includes('\0')) {
    throw new Refusal('bad-file', `The plan ${file} is not Unicode text.`, 'Save it as UTF-8, then try again.');
  }
  const { content, ...plan } = parseStored(format, text, file);
  for (const base64 of Object.values(content)) store.write('blob', Buffer.from(base64, 'base64'));
  for (const oid of planContent(plan)) {
    if (await store.info(oid)) continue;
    throw new Refusal('damaged-file', `The plan ${file} lacks the content ${oid}, or it was altered.`, format.cure);
  }
  return plan;
}
