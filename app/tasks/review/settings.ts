import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import type { Location } from '../../git/repository/repository';
import { repositoryFolder } from '../../git/repository/repository-folder';
import { buildSettingsSchema } from '../../model/build/schema';
import { refNameSchema } from '../../model/git/schema';
import { checkCodeSchema, profileSchema } from '../../model/review/schema';
import { readStored, writeStored, type StoredFormat } from '../../system/stored';

const limitSchema = z.int().min(20).max(500);

export const reviewSettingsSchema = z.object({
  version: z.literal(1),
  profile: profileSchema,
  subjectLimit: limitSchema,
  bodyLimit: limitSchema,
  off: z.array(checkCodeSchema),
  /** The branch that work is sent to. With null, Respin finds it. */
  upstream: refNameSchema.nullable(),
  build: buildSettingsSchema,
});
export type ReviewSettings = z.infer<typeof reviewSettingsSchema>;

const format: StoredFormat<ReviewSettings> = {
  what: 'review settings file',
  version: 1,
  schema: reviewSettingsSchema,
  cure: 'Correct it, or delete it to go back to the usual settings.',
};

const fileOf = (location: Location): string => join(repositoryFolder(location), 'review.json');

export function readReviewSettings(location: Location): ReviewSettings {
  return (
    readStored(format, fileOf(location)) ?? {
      version: 1,
      profile: 'pr',
      subjectLimit: 50,
      bodyLimit: 72,
      off: [],
      upstream: null,
      build: { command: '', output: '', timeoutSeconds: 600, parallel: Math.min(4, availableParallelism()) },
    }
  );
}

export function writeReviewSettings(location: Location, settings: ReviewSettings): void {
  writeStored(fileOf(location), settings);
}
