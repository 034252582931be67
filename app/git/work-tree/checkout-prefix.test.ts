import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { checkoutPrefix } from './checkout-prefix';

test.each([
  ['//server/share/fw', '\\\\server\\share\\fw\\.git\\respin\\new', '.git/respin/new/'],
  ['C:/fw', 'C:\\fw\\.git\\respin\\new', '.git/respin/new/'],
  ['//server/share/linked', 'C:\\fw\\.git\\new', 'C:/fw/.git/new/'],
  ['C:/linked', '\\\\server\\share\\fw\\.git\\new', null],
  ['//server/other/linked', '\\\\server\\share\\fw\\.git\\new', null],
])('from %s, Git is never given a network path for %s', (workTree, folder, prefix) => {
  expect(checkoutPrefix(workTree, folder, win32)).toBe(prefix);
});
