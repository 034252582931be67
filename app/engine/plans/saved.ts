import * as z from 'zod';
import type { ObjectStore } from '../../git/objects/store';
import { oidSchema } from '../../model/git/schema';
import { type Plan, planContent, planSchema, planVersion } from '../../model/plan/schema';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import { Refusal } from '../../model/refusals/refusal';
import { parseStored, type StoredFormat, writeStored } from '../../system/stored';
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
  const sizes = await Promise.all(planContent(plan).map(async (oid) => (await store.info(oid))?.size ?? 0));
  // Base64 makes four bytes of three.
  const total = sizes.reduce(
    (sum, size) => sum + 100 + Math.ceil((size * 4) / 3),
    Buffer.byteLength(JSON.stringify(plan, null, 2)),
  );
  if (total > limits.givenFileBytes) {
    throw tooLarge(
      `The plan ${file} would have ${megabytes(total)} with the files that it holds, and could be opened only up to ${megabytes(limits.givenFileBytes)}`,
      'Apply it without saving it, or bring in fewer or smaller copies at a time.',
    );
  }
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
