import { createRequire } from 'node:module';

/** For Respin's own files, which in the packaged app lie inside app.asar. The build gives all others an `fs` that cannot look in. */
export const ownFiles: Pick<typeof import('node:fs'), 'existsSync' | 'promises'> = createRequire(import.meta.url)(
  'node:fs',
);
