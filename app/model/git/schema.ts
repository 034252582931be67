import * as z from 'zod';
import { isOid, type Oid } from './oid';
import { isSafePath } from './safe-path';

export const oidSchema = z.custom<Oid>(isOid, 'must be a full Git object id');

export const pathSchema = z.string().refine(isSafePath, 'must be a path inside the project, with forward slashes');

/** A file, symbolic link or submodule. */
export const entrySchema = z.object({ mode: z.string().regex(/^1[026]0[0-7]{3}$/), oid: oidSchema });

export const pathEditSchema = z.object({ path: pathSchema, entry: entrySchema.nullable() });

// eslint-disable-next-line no-control-regex -- Git forbids control characters in ref names
export const refNameSchema = z.string().regex(/^(HEAD|refs\/[^\x00-\x20\x7f~^:?*[\\]+)$/, 'must be a full ref name');
