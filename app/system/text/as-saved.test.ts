import { expect, test } from 'vitest';
import { clean } from '../../../e2e/repos/clean';
import { fileWith } from '../../../e2e/repos/command';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { parseMailmap } from '../../engine/rules/mailmap';
import { asOid } from '../../model/git/oid';
import { parseTodo } from '../../model/plan/todo';
import { corrected } from '../../model/rules/kinds/corrections';
import { readUserText } from './user-file';

const ways: [string, (text: string) => string | Buffer][] = [
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['CR alone', (text) => text.replaceAll('\n', '\r')],
  ['separate accents', (text) => text.normalize('NFD')],
  ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
];

test.each(ways)('a todo list and a mailmap with %s read like clean ones', async (_, saved) => {
  const todo = 'pick 1a2b3c4 café\nfixup -C 5d6e7f8 typo\n';
  expect(parseTodo(await readUserText(fileWith(saved(todo)), 'todo list'))).toEqual(parseTodo(todo));
  const mailmap = fileWith(saved('# Büro\nIngénieur RF <rf@example.com> Büro Engineer <bench@example.com>\n'));
  const corrections = parseMailmap(await readUserText(mailmap, 'mailmap'), mailmap);
  const person = corrected({ name: 'Büro Engineer', email: 'bench@example.com' }, corrections);
  expect(person).toEqual({ name: 'Ingénieur RF', email: 'rf@example.com' });
});

test.each(ways.slice(0, 4))('an injected .gitignore with %s works, or the cause is named', async (way, saved) => {
  const repo = TestRepo.init();
  repo.commit('base', { '.gitignore': '*.bak\n' });
  const input = saved('# Büro\n*.lst\n');
  const content = asOid(repo.bytes(['hash-object', '-w', '--stdin'], { input }).toString().trim());
  const { blockers } = await clean(repo, [{ kind: 'inject', path: '.gitignore', content, where: 'always' }]);
  if (/UTF-16|CR/.test(way)) return expect(blockers[0].message).toContain(way);
  expect(repo.git('check-ignore', 'a.bak', 'a.lst', 'a.c')).toBe('a.bak\na.lst');
});

test.each([ways[1], ways[3]])(
  'a committed .gitignore with %s works once it is extended, and Respin says why',
  async (way, saved) => {
    const repo = TestRepo.init();
    repo.commit('base', { '.gitignore': saved('# Büro\n*.bak\n'), '.gitattributes': saved('*.c text\n*.h text\n') });
    const { warnings } = await clean(repo, [
      { kind: 'ignore', lines: ['*.lst'] },
      { kind: 'line-endings', lines: ['* text=auto'], way: 'attributes' },
    ]);
    expect(repo.git('check-ignore', 'a.bak', 'a.lst', 'a.c')).toBe('a.bak\na.lst');
    expect(repo.read('.gitignore')).toContain('# Büro');
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(`^.gitattributes .*${way}.*still will not`),
      expect.stringMatching(`^.gitignore .*${way}.*start to count`),
    ]);
  },
);
