import { Refusal } from '../refusals/refusal';
import { bom, spellLines, splitLines, withoutBom, type Line } from '../text/lines';
import { parseTodo, type TodoLine } from './todo';

/** One command of a todo file. It keeps its own text, so that what is not edited is written back as it was. */
export interface TodoRow {
  /** The number of its line in the file as Git wrote it. */
  id: number;
  text: string;
}

function linesOf(file: string): Line[] {
  return splitLines(withoutBom(file));
}

function isCommand(text: string, comment: string): boolean {
  return text.trim() !== '' && !text.trimStart().startsWith(comment);
}

/** With `core.commentChar=auto`, only the file tells: Git's help at its end starts with the character. */
export function commentOf(file: string, configured: string | undefined): string {
  if (configured && configured !== 'auto') return configured;
  return /^(\S+) (?:Rebase |Commands:)/m.exec(file)?.[1] ?? '#';
}

export function rowsOf(file: string, comment: string): TodoRow[] {
  return linesOf(file).flatMap(({ text }, n) => (isCommand(text, comment) ? { id: n + 1, text } : []));
}

/** The file with these rows in the places of its commands. Comments, line endings and the byte-order mark stay. */
export function withRows(file: string, comment: string, rows: readonly TodoRow[]): string {
  const waiting = rows.map(({ text }) => text);
  const lines = linesOf(file);
  const lastCommand = lines.findLastIndex(({ text }) => isCommand(text, comment));
  const filled = lines.flatMap((line, n): Line[] => {
    if (!isCommand(line.text, comment)) return [line];
    return waiting.splice(0, n === lastCommand ? Infinity : 1).map((text) => ({ text, eol: line.eol }));
  });
  return (file.startsWith(bom) ? bom : '') + spellLines(filled).join('');
}

/** Null for a line that Git would not understand either. */
export function commandOf({ id, text }: TodoRow): TodoLine | null {
  try {
    const [command] = parseTodo(text);
    return command ? { ...command, line: id } : null;
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

export const verbs = ['pick', 'reword', 'edit', 'squash', 'fixup', 'fixup -C', 'drop'] as const;
export type Verb = (typeof verbs)[number];

/** What a row does with its commit; null if it names none. */
export function verbOf(row: TodoRow): Verb | null {
  const command = commandOf(row);
  if (command?.kind === 'step') return command.action === 'amend' ? 'fixup -C' : command.action;
  return command?.kind === 'edit' ? 'edit' : null;
}

export function withVerb(row: TodoRow, verb: Verb): TodoRow {
  const now = verbOf(row);
  return !now || now === verb ? row : { ...row, text: row.text.replace(/\S+(\s+-[cC](?=\s))?/, verb) };
}

/** Whether a squash or fixup comes before any commit that it could go into. Git refuses such a list, and stays half started. */
export function foldsIntoNothing(rows: readonly TodoRow[]): boolean {
  const first = rows.find((row) => verbOf(row) !== 'drop' && commandOf(row)?.kind !== 'noop');
  return !!first && /^(squash|fixup)/.test(verbOf(first) ?? '');
}
