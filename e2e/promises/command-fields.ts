// What the command line offers and answers, as lines that can be stored and compared.
import { join } from 'node:path';
import { fileWith } from '../repos/command';
import { tempFolder, TestRepo } from '../repos/test-repo';
import type { Fields } from './route-fields';

/** Every command and flag in the help, with whether it takes a value. */
export function flagFields(): Fields {
  const anywhere = new TestRepo(tempFolder());
  const help = (...command: string[]): string => anywhere.respin([...command, '--help']).stdout;
  const commands = [...(help().split('Commands:')[1] ?? '').matchAll(/^ {2}([a-z-]+)/gm)].map(([, name]) => name);
  const fields: Fields = {};
  for (const command of [[], ...commands.filter((name) => name !== 'help').map((name) => [name])]) {
    for (const [, flags, value] of help(...command).matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)?)( [<[]| {2}|$)/gm)) {
      const kind = { ' <': 'value', ' [': 'optional value' }[value] ?? 'switch';
      for (const flag of flags.split(', ')) fields[['respin', ...command, flag].join(' ')] = [kind];
    }
  }
  return fields;
}

function project(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('Start the firmware', { 'main.c': 'one\n', 'Debug/main.o': 'built\n', 'old.c': 'a\r\n' });
  repo.git('checkout', '-q', '-b', 'clash');
  repo.commit('Change main another way', { 'main.c': 'other\n' });
  repo.git('checkout', '-q', '-b', 'topic', 'main');
  repo.commit('wip', { 'main.c': 'two\n' });
  repo.commit('Add the ADC', { 'adc.c': 'adc\n' });
  repo.commit('fixup! Add the ADC', { 'adc.c': 'adc 2\n' });
  return repo;
}

function addValue(fields: Fields, path: string, value: unknown): void {
  const kind = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  fields[path] = [...new Set([...(fields[path] ?? []), kind])].sort();
  if (Array.isArray(value)) value.forEach((item) => addValue(fields, `${path}[]`, item));
  else if (kind === 'object')
    for (const [name, inner] of Object.entries(value as object)) addValue(fields, `${path}.${name}`, inner);
}

/** The exit code, status, error code and JSON fields of each command in each way that it can end. */
export function answerFields(): Fields {
  const fields: Fields = {};
  const original = project();
  let repo = original.copy();
  const ask = (name: string, ...args: string[]): void => {
    const { code, stdout } = repo.respin([...args, '--json']);
    const answer = JSON.parse(stdout);
    // Which advice is given may change.
    addValue(fields, `${name} answer`, { ...answer, warnings: answer.warnings.map(({ commit: _, ...rest }) => rest) });
    fields[`${name} ending`] = [JSON.stringify([code, answer.status, answer.error?.code].join(' ').trim())];
  };
  const plan = fileWith('');

  ask('demo', 'demo', '--dry-run', 'sample');
  ask('unknown-flag', 'rebase', '--no-such-flag');
  ask('unknown-ref', 'rebase', 'nowhere');
  ask('rebase-unchanged', 'rebase', 'main');
  ask('rebase-conflicts', 'rebase', 'clash');
  ask('rebase-failed', 'rebase', '-x', 'exit 1', 'main');
  ask('rebase-ready', 'rebase', '--autosquash', '--dry-run', '--save-plan', plan, 'main');
  ask('check', 'check', 'main');
  ask('apply', 'apply', '--keep-old', plan);
  ask('undo', 'undo');
  ask('redo', 'redo');
  ask('log', 'log');
  repo.write({ 'adc.c': 'adc 3\n', 'old.c': 'b\r\n' });
  ask('absorb', 'absorb', 'main');

  repo = original.copy();
  ask('cleanup-ready', 'cleanup', '--dry-run');
  ask('cleanup', 'cleanup', '--yes', '--remove', 'adc.c');

  repo = original.copy();
  repo.tries(['rebase', 'clash']);
  ask('continue', 'rebase', '--continue');
  ask('abort', 'rebase', '--abort');
  const older = TestRepo.init();
  older.commit('Long ago', { 'main.c': 'zero\n' });
  ask('splice', 'splice', '--yes', older.path);

  const copies = new TestRepo(tempFolder());
  copies.write({ 'v1/main.c': 'one\n', 'v2/main.c': 'two\n' });
  repo = TestRepo.init();
  ask('import', 'import', '--yes', join(copies.path, 'v1'), join(copies.path, 'v2'));
  return fields;
}
