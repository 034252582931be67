import { statSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { parseMailmap } from '../../engine/rules/mailmap';
import type { Session } from '../../engine/session';
import type { Repository } from '../../git/repository/repository';
import { escapePattern } from '../../model/git/patterns';
import { isSafePath } from '../../model/git/safe-path';
import { Refusal } from '../../model/refusals/refusal';
import { suggestedFormatter } from '../../model/rules/kinds/format';
import { parseSize } from '../../model/rules/kinds/large';
import { parseReplacements } from '../../model/rules/replacements';
import type { Rule } from '../../model/rules/schema';
import { show } from '../../model/text/show';
import { readUserBytes, readUserText } from '../../system/text/user-file';
import { type CommonOptions, givenPath } from './common';
export interface RuleOptions extends CommonOptions {
  remove?: string[];
  keep?: string[];
  move?: string[];
  updateReferences?: boolean;
  inject?: string[];
  mailmap?: string;
  largerThan?: string;
  replaceText?: string;
  replaceMessage?: string;
  replaceOnDisk?: boolean;
  format?: string[];
  toLfs?: string[];
}

/** The rules that the command line spells out. */
export async function givenRules(session: Session, options: RuleOptions): Promise<Rule[]> {
  const rules: Rule[] = [];
  const here = await prefixOf(session.repository, options);
  for (const kind of ['remove', 'keep'] as const) {
    const patterns = options[kind]?.map((pattern) => patternOf(kind, pattern, here));
    if (patterns) rules.push({ kind, patterns });
  }
  for (const given of options.move ?? []) {
    const [from, to, ...rest] = given.split(':');
    if (!from || !to || rest.length) throw badUsage('--move', given, 'OLD:NEW', 'panel0862.c:panel.c');
    rules.push({
      kind: 'move',
      from: placeOf(from, here),
      to: placeOf(to, here),
      ...(options.updateReferences && { updateReferences: true }),
    });
  }
  if (options.updateReferences && !options.move)
    throw new Refusal('usage', '--update-references has no move to follow.', 'Add --move OLD:NEW.');
  for (const given of options.inject ?? []) {
    const [, path, name] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (!path || !name) throw badUsage('--inject', given, 'PATH=FILE', 'LICENSE=../LICENSE');
    const file = givenPath(options, name);
    const content = session.repository.store.write('blob', await readUserBytes(file, 'file to inject'));
    // Windows has no such bit, and some file systems set it on everything.
    const executable =
      (statSync(file).mode & 0o100) > 0 && (await session.snapshot()).config.flag('core.filemode', true);
    rules.push({ kind: 'inject', path: pathOf(path, here), content, where: 'always', executable });
  }
  if (options.mailmap !== undefined) {
    const file = givenPath(options, options.mailmap);
    const corrections = parseMailmap(await readUserText(file, 'mailmap'), file);
    if (!corrections.length)
      throw new Refusal('bad-mailmap', `${file} corrects nobody.`, 'Add a line for each person.');
    rules.push({ kind: 'mailmap', corrections });
  }
  return [...rules, ...(await contentRules(session, options, here))];
}

async function contentRules(session: Session, options: RuleOptions, here: string): Promise<Rule[]> {
  const rules: Rule[] = [];
  if (options.largerThan !== undefined) {
    const largerThan = parseSize(options.largerThan);
    if (!largerThan) throw badUsage('--larger-than', options.largerThan, 'a size', '10M');
    rules.push({ kind: 'large', largerThan });
  }
  for (const [where, name] of [
    ['files', options.replaceText],
    ['messages', options.replaceMessage],
  ] as const) {
    if (name === undefined) continue;
    const file = givenPath(options, name);
    const list = parseReplacements(await readUserText(file, 'list of replacements'), file);
    if (!list.length) throw new Refusal('bad-pattern', `${file} replaces nothing.`, 'Add a line for each text.');
    rules.push({ kind: 'replace', list, in: where, keepOnDisk: !options.replaceOnDisk });
  }
  for (const given of options.format ?? []) {
    const [, pattern, command] = /^([^=\n]+)=(.*\S.*)$/.exec(given) ?? [];
    if (!pattern || !command) throw badUsage('--format', given, 'PATTERN=COMMAND', `"*.c=${suggestedFormatter}"`);
    // To type it is to consent.
    session.previewer.rewriter.filters.allow(command);
    rules.push({ kind: 'format', patterns: [patternOf('format', pattern, here)], command });
  }
  const patterns = options.toLfs?.map((pattern) => patternOf('to-lfs', pattern, here));
  const negated = patterns?.find((pattern) => pattern.startsWith('!'));
  if (negated) throw badUsage('--to-lfs', negated, 'a pattern without "!"', '"*.pdf"');
  return patterns ? [...rules, { kind: 'lfs', patterns }] : rules;
}

/** "." is the top folder. */
function placeOf(given: string, here: string): string {
  return given === '.' || /^\.\/?$/.test(fromTop(given, here) ?? '') ? '' : pathOf(given, here);
}

/** The way from the top folder to the one that the command runs in. It ends in a slash, or is empty. */
export async function prefixOf({ git, location }: Repository, options: CommonOptions): Promise<string> {
  return location.workTree ? show(await git.text(['rev-parse', '--show-prefix'], { cwd: givenPath(options) })) : '';
}

/** A path that starts with "./" or "../" is from the folder that the command runs in, and any other from the top. */
function fromTop(given: string, here: string): string | null {
  const path = given.replaceAll(sep, '/');
  return /^\.\.?\//.test(path) ? posix.join(here, path) : null;
}

function patternOf(kind: string, given: string, here: string): string {
  if (!given.trim() || /[\r\n]/.test(given)) throw badUsage(`--${kind}`, given, 'a gitignore pattern', 'build/');
  const anchored = fromTop(given, escapePattern(here));
  if (anchored && /^\.\.?(\/|$)/.test(anchored)) throw notInside(given);
  // A line of .gitignore that starts with # is a comment.
  return anchored ? `/${anchored}` : given.replace(/^#/, '\\#');
}

export function pathOf(given: string, here: string): string {
  const path = (fromTop(given, here) ?? given.replaceAll(sep, '/')).replace(/\/+$/, '');
  if (isSafePath(path)) return path;
  throw notInside(given);
}

function notInside(given: string): Refusal {
  return new Refusal(
    'bad-path',
    `"${given}" is not a path inside the project.`,
    'Give it from the top folder, as in src/main.c.',
  );
}

function badUsage(flag: string, given: string, form: string, example: string): Refusal {
  return new Refusal('usage', `${flag} takes ${form}, and was given "${given}".`, `For example: ${flag} ${example}`);
}
