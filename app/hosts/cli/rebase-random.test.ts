import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSameAsGit } from '../../../e2e/repos/same-as-git';
import { longRunMs, seeded } from '../../../e2e/repos/seeded';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';

const oneOf = <T>(...choices: T[]) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(null) }, { weight: 2, arbitrary: fc.constantFrom(...choices) });
const kinds = ['plain', 'signed', 'empty', 'copied', 'emptied', 'fixup', 'merge', 'cousin', 'marked', 'spaced', 'crlf'];

const scenario = fc.record({
  commits: fc.shuffledSubarray(kinds, { minLength: 2, maxLength: 6 }),
  namesUpstream: fc.boolean(),
  flags: fc.tuple(
    oneOf('--fork-point', '--no-fork-point'),
    oneOf('--keep-base', '--no-keep-base'),
    oneOf('--empty=keep', '--empty=drop'),
    oneOf('--keep-empty', '--no-keep-empty'),
    oneOf('--reapply-cherry-picks', '--no-reapply-cherry-picks'),
    oneOf('-f', '--no-ff', '--autostash'),
    oneOf('--signoff', '--no-signoff'),
    oneOf('--committer-date-is-author-date'),
    oneOf('--reset-author-date', '--no-reset-author-date'),
    oneOf('--ignore-whitespace'),
    oneOf('--update-refs', '--no-update-refs'),
    oneOf('-r', '--rebase-merges=rebase-cousins', '--no-rebase-merges'),
    oneOf('--autosquash'),
  ),
  settings: fc.record({
    'rebase.autoSquash': oneOf('true'),
    'rebase.updateRefs': oneOf('true'),
    'rebase.forkPoint': oneOf('true', 'false'),
    'rebase.rebaseMerges': oneOf('true', 'rebase-cousins'),
    'merge.renormalize': oneOf('true'),
    'committer.name': oneOf('Other Committer'),
    'author.email': oneOf('other@example.com'),
  }),
});

/** `topic` stands on a commit that main has since taken back, and main has gone on. */
function start(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('oldest', { 'spaced.c': lines(), 'crlf.c': 'a\r\nb\r\n' });
  repo.commit('base', { 'base.c': 'base\n' });
  repo.commit('taken back', { 'gone.c': 'gone\n' });
  repo.git('branch', '--track', 'topic', 'main');
  repo.git('reset', '-q', '--hard', 'HEAD~');
  repo.commit('a fix', { 'copied.c': 'fix\n' });
  repo.commit('two things', { 'emptied.c': 'one\n', 'spaced.c': lines({ 5: 'line    5' }) });
  repo.commit('line endings', { '.gitattributes': 'crlf.c text\n', 'crlf.c': 'a\nb\n' });
  repo.git('checkout', '-q', 'topic');
  repo.commit('first', { 'first.c': 'first\n' });
  return repo;
}

function add(repo: TestRepo, kind: string): void {
  const files = {
    empty: {},
    copied: { 'copied.c': 'fix\n' },
    emptied: { 'emptied.c': 'one\n' },
    spaced: { 'spaced.c': lines({ 5: 'changed' }) },
    crlf: { 'crlf.c': 'a\r\nb\r\nc\r\n' },
  }[kind] ?? { [`${kind}.c`]: `${kind}\n` };
  const isMerge = kind === 'merge' || kind === 'cousin';
  if (isMerge) repo.git('checkout', '-q', '--detach', kind === 'merge' ? 'HEAD' : 'main~4');
  const message = { fixup: 'fixup! first', signed: 'signed\n\nBody.\n\nSigned-off-by: Test User <user@example.com>' };
  const commit = repo.commit(message[kind] ?? kind, files);
  if (kind === 'marked') repo.git('branch', 'marked');
  if (!isMerge) return;
  repo.git('checkout', '-q', 'topic');
  repo.git('merge', '-q', '--no-ff', '-m', `take in ${kind}`, commit);
}

test(
  'random flags and settings give what git rebase gives, or stop where it stops',
  () => {
    const original = start();
    const [, minor] = /\d+\.(\d+)/.exec(original.git('--version')).map(Number);
    const endings = new Set<string>();
    const holds = fc.property(scenario, ({ commits, namesUpstream, flags, settings }) => {
      const args = [...flags.filter(Boolean), ...(namesUpstream ? ['main'] : [])];
      const has = (pattern) => args.some((arg) => pattern.test(arg));
      const merges = has(/rebase-merges|^-r$/) ? null : settings['rebase.rebaseMerges'];
      // Git's list of merges knows no fork point: it leaves the branch on the commit that was taken back.
      if (merges || has(/^(-r|--rebase-merges.*)$/)) args.push('--no-fork-point');

      const repo = original.copy();
      for (const kind of commits) add(repo, kind);
      for (const [key, value] of Object.entries(settings)) if (value) repo.git('config', key, value);
      const forGit = [
        // Git reads the first from 2.41 on. It does nothing at all for a branch that is up to date, unless given -i.
        ...(merges && minor < 41 ? [merges === 'true' ? '-r' : `--rebase-merges=${merges}`] : []),
        ...(has(/^--(autosquash|keep-base)$/) ? ['-i', '--no-autosquash', '--empty=drop'] : []),
        ...args,
      ];
      endings.add(expectSameAsGit(repo, args, forGit).status);
    });
    fc.assert(holds, seeded(16));
    expect([...endings]).toEqual(expect.arrayContaining(['applied', 'conflicts']));
  },
  longRunMs,
);
