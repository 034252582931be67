import type { Versions } from '../../../model/conflict/region';
import { childrenNamed, descendants, type Item, keyOf, valueOf } from '../item';

// Code Composer Studio puts the compiler's version into every id of a .cproject, and rewrites them all when it changes.
const versioned = /(com\.ti\.ccstudio\.buildDefinitions\.[A-Za-z\d]+)_\d+\.\d+/g;

export const withoutCompilerVersion = (id: string): string => id.replace(versioned, '$1');

/** Gives what one side added the ids of the compiler that the other side moved to. */
export function withOneCompiler(merged: Item, versions: Versions<Item>): Item {
  const sides = [versions.placed, versions.applied].flatMap(configurationsIn);
  const restated = (item: Item): Item => {
    if (item.source !== undefined) return item;
    if (item.name !== 'cconfiguration') return { ...item, children: item.children.map(restated) };
    const compilers = sides.filter((side) => keyOf(side) === keyOf(item)).map(compilerOf);
    const { version } = compilerOf(item);
    const kept = compilers.find((each) => each.version === version)?.prefix;
    const dropped = compilers.find(({ prefix }) => prefix !== kept)?.prefix;
    return kept && dropped ? replaced(item, `${dropped}.`, `${kept}.`) : item;
  };
  return restated(merged);
}

const configurationsIn = (file: Item): Item[] => descendants(file).filter(({ name }) => name === 'cconfiguration');

function compilerOf(configuration: Item): Record<'prefix' | 'version', string | undefined> {
  const toolChain = descendants(configuration).find(({ name }) => name === 'toolChain');
  const option = childrenNamed(toolChain, 'option').find(({ role }) => role.key?.endsWith('.OPT_CODEGEN_VERSION'));
  return { prefix: valueOf(toolChain, '@superClass')?.match(versioned)?.[0], version: valueOf(option, '@value') };
}

function replaced(item: Item, old: string, now: string): Item {
  const children = item.children.map((each) => replaced(each, old, now));
  return { ...item, value: item.value.replaceAll(old, now), children, source: item.source?.replaceAll(old, now) };
}
