import { Refusal } from '../refusals/refusal';
import type { Action } from './schema';

export type TodoCommand =
  | { kind: 'step'; action: Action; revision: string }
  | { kind: 'edit'; revision: string }
  | { kind: 'label' | 'reset' | 'update-ref'; name: string }
  | { kind: 'merge'; revision: string | null; parents: string[]; message: string }
  | { kind: 'exec'; command: string }
  | { kind: 'break' | 'noop' };

export type TodoLine = TodoCommand & { line: number };

const commands = [
  'pick',
  'reword',
  'edit',
  'squash',
  'fixup',
  'drop',
  'label',
  'reset',
  'merge',
  'update-ref',
  'exec',
  'break',
  'noop',
] as const;
const letters = 'presfdltmuxb';

export function badLine(line: number, fault: string, cure: string): Refusal {
  return new Refusal('bad-todo', `Line ${line} of the todo list: ${fault}.`, cure);
}

/** Reads Git's todo syntax. */
export function parseTodo(text: string, comment = '#'): TodoLine[] {
  return text.split(/\r?\n/).flatMap((content, n) => {
    const trimmed = content.trim();
    if (!trimmed || trimmed.startsWith(comment) || trimmed.startsWith('#')) return [];
    return [{ ...parseCommand(trimmed, n + 1), line: n + 1 }];
  });
}

function parseCommand(text: string, line: number): TodoCommand {
  const [word = '', ...words] = text.split(/\s+/);
  const lower = word.toLowerCase();
  const command = commands.find((name, n) => name === lower || letters[n] === lower);
  const option = (command === 'fixup' || command === 'merge') && /^-[cC]$/.test(words[0] ?? '') && words.shift();
  const argument = (): string => {
    const value = words.shift();
    if (!value || value === '#')
      throw badLine(line, `"${word}" does not say what it is for`, 'Add the commit or name.');
    return value;
  };
  switch (command) {
    case 'pick':
    case 'reword':
    case 'squash':
    case 'fixup':
    case 'drop':
      return { kind: 'step', action: option ? 'amend' : command, revision: argument() };
    case 'edit':
      return { kind: 'edit', revision: argument() };
    case 'reset':
      return { kind: 'reset', name: /^\S+\s+\[new root\]/.test(text) ? '[new root]' : argument() };
    case 'label':
    case 'update-ref':
      return { kind: command, name: argument() };
    case 'merge': {
      const revision = option ? argument() : null;
      const parents = [argument()];
      while (words[0] && words[0] !== '#') parents.push(argument());
      return { kind: 'merge', revision, parents, message: words.slice(1).join(' ') };
    }
    case 'exec':
      return { kind: 'exec', command: text.slice(word.length).trim() };
    case 'break':
    case 'noop':
      return { kind: command };
    case undefined:
      throw badLine(line, `"${word}" is not a command`, `Use one of: ${commands.join(', ')}.`);
  }
}
