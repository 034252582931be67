import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Scratch } from './scratch';

test('a temporary folder that cannot be used is named', () => {
  const missing = join(tmpdir(), 'no', 'such-folder');
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, missing);
  expect(() => new Scratch()).toThrow(`cannot write to the temporary folder, ${missing}`);
});
