import { count, listOf, shortId, show } from '../text/show';
import type { Diagnosis, Finding, SecretPlace } from './types';

export const sectionTitles: Record<Finding['section'], string> = {
  remove: 'Goes from every commit',
  unsure: 'Not sure, so kept unless you say',
  kept: 'Stays, though it looks generated',
  rename: 'One file under several names',
};

/** What was found, and where. */
export function describeTools({ tools }: Diagnosis): [found: string, where: string] {
  const folders = [...new Set(tools.flatMap((tool) => tool.folders))];
  const [folder] = folders;
  if (folder === undefined) return ['Found no project', 'of a tool that Respin knows'];
  const names = listOf(tools.map(({ name }) => name));
  if (folders.length > 1) return [`Found ${names} projects`, `in ${count(folders.length, 'folder')}`];
  // By sound: "an MPLAB", "an STM32", but "a Microchip".
  const article = /^([AEIOU]|[FHLMNRSX][A-Z])/.test(names) ? 'an' : 'a';
  return [`Found ${article} ${names} project`, folder ? `in ${show(folder)}` : 'in the root folder'];
}

export function describePlace({ where, path, line }: SecretPlace): string {
  if (where === 'file') return `${show(path)}:${line}`;
  return where === 'tag' ? `the tag ${path}` : `the message of ${shortId(path)}`;
}
