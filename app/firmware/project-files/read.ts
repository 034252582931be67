import type { ProjectKind } from '../../model/projects/kinds';
import type { Format } from './format';
import { cubeMx } from './formats/cube-mx';
import { eclipse } from './formats/eclipse';
import { iar } from './formats/iar';
import { keil, keilOptions } from './formats/keil';
import { mplab } from './formats/mplab';
import { studio } from './formats/studio';
import { type Item, Unreadable } from './item';

export const formats: Record<ProjectKind, Format> = { mplab, keil, keilOptions, cubeMx, eclipse, iar, studio };

// Far beyond any real project. Past these a merge would be slow.
const longestValue = 100_000;
const mostChildren = 10_000;

/** Throws `Unreadable`. */
export function readProject(format: Format, text: string): Item {
  if (/^(<{7,}|>{7,})( |\r?$)/m.test(text)) throw new Unreadable('has conflict markers in it');
  const file = format.syntax.read(text);
  if (!format.recognises(file)) throw new Unreadable('is not laid out as Respin knows such files');
  const assign = (parent: Item, outer: readonly Item[]): void => {
    const above = [parent, ...outer];
    for (const item of parent.children) {
      if (item.value.length > longestValue) throw new Unreadable('has a value that is too long to be a setting');
      if (item.children.length > mostChildren) throw new Unreadable(`has too many entries in ${item.name}`);
      item.role = item.name === '#note' ? noteRole(item) : format.roleOf(item, above);
      if (item.children.length && !item.role.isOwn) assign(item, above);
    }
  };
  file.role = format.roleOf(file, []);
  assign(file, []);
  return file;
}

function noteRole({ value }: Item): Item['role'] {
  const spelling = (declaration: string): string => declaration.replace(/standalone="no"|\s/g, '');
  return value.startsWith('<?xml') ? { label: 'XML declaration', spelling } : { key: value };
}
