import { expect, test } from 'vitest';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { commandOf, commentOf, foldsIntoNothing, rowsOf, withRows, withVerb } from '../../model/plan/todo-file';
import { readRegistered, register } from './register';

const commands = [
  'label onto',
  'reset onto',
  'p 1111111 One',
  '  pick 2222222 # Two',
  'fixup -C 3333333 Three',
  'x make test',
  'break',
  'noop',
  'update-ref refs/heads/side',
  'merge -C 4444444 side # Merge',
  'frobnicate this',
];
const todo = (list: string[]) => `\ufeff${list.join('\r\n')}\r\n\r\n; Rebase 1..4 onto 0\n; Commands:\r\n`;

test('every line of a todo file is shown, and saved unchanged it is the same', () => {
  const file = todo(commands);
  const rows = rowsOf(file, commentOf(file, 'auto'));
  expect(rows.map(({ text }) => text)).toEqual(commands);
  expect(rows.map((row) => commandOf(row)?.kind).join()).toBe(
    'label,reset,step,step,step,exec,break,noop,update-ref,merge,',
  );
  expect(withRows(file, ';', rows)).toBe(file);
});

test('an edit changes only its own lines', () => {
  const file = todo(commands.slice(2, 6));
  const [one, two, three] = rowsOf(file, ';');
  expect(withRows(file, ';', [withVerb(three!, 'pick'), withVerb(one!, 'pick'), withVerb(two!, 'drop')])).toBe(
    todo(['pick 3333333 Three', 'p 1111111 One', '  drop 2222222 # Two']),
  );
});

test('registering with Git can be taken back, to the user’s own choice', async () => {
  const repo = TestRepo.init();
  repo.git('config', '--global', 'merge.tool', 'meld');
  const before = repo.git('config', '--global', '--list');
  for (const role of ['mergetool', 'edit-todo', 'mergetool'] as const) await register(role, true);
  expect(await readRegistered()).toEqual({ mergetool: true, 'edit-todo': true });
  for (const role of ['mergetool', 'edit-todo'] as const) await register(role, false);
  expect(repo.git('config', '--global', '--list')).toBe(before);
});

test.each([
  ['squash 1\npick 2', true],
  ['drop 1\nfixup -C 2', true],
  ['pick 1\nsquash 2', false],
])('the list %j folds into nothing: %s', (list, expected) => {
  expect(foldsIntoNothing(rowsOf(list.replace(/\d/g, 'abcdef$& subject'), '#'))).toBe(expected);
});
