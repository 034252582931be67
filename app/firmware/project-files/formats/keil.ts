import { type Format, macroName, semicolonList, table } from '../format';
import { descendants, type Item, type List, type Role, valueOf, windowsPathKey } from '../item';
import { topElement, xml } from '../xml';

const labels = table({
  Optim: 'Optimisation level',
  oTime: 'Optimise for time',
  wLevel: 'Warnings',
  Define: 'Define',
  IncludePath: 'Include paths',
  MiscControls: 'Misc controls',
  OutputName: 'Name of executable',
  CreateHexFile: 'Create HEX file',
  useUlib: 'Use MicroLIB',
  uAC6: 'Arm Compiler 6',
  uC99: 'C99 mode',
  PackID: 'Device pack',
  pCCUsed: 'Compiler last used',
});

const tabs = table({ Cads: 'C/C++', Aads: 'Asm', LDads: 'Linker', C51: 'C51', Ax51: 'A51', Lx51: 'Linker' });

const macros: List = {
  entries: /(?:"[^"]*"|&quot;.*?&quot;|\([^()]*\)|[^\s,])+/g,
  separator: ',',
  key: macroName,
};

const debuggerChoice = /^(pCCUsed|DebugOption|DllOption|Utilities|TargetStatus|FlashDriverDll|LayerInfo)$/;
const pathField = /^(FilePath|FileName|PathWithFileName|FilenameWithoutPath|ScatterFile|OutputDirectory|ListingPath)$/;
const folders: List = { ...semicolonList, order: 'matters', spelling: windowsPathKey };

/** A file's or a group's own tick box has a third state, which leaves it to the target. */
const unlessInherited = (state: string): string => (state === '2' ? '' : state);

/** Targets, groups and files, which both of Keil's files have. */
function structureRole(item: Item, parent: Item | undefined, pathName: string): Role | null {
  const named = (tag: string, label: string): Role => {
    const name = valueOf(item, tag) ?? '';
    return { key: name, place: name, entry: name, label, canBeRenamed: true };
  };
  if (item.name === 'Target' && valueOf(item, 'TargetName'))
    return { ...named('TargetName', 'Targets'), isFileScope: true };
  if (item.name === 'Group') return named('GroupName', 'Groups');
  if (pathField.test(item.name)) return { spelling: windowsPathKey };
  if (item.name !== 'File' || !parent) return null;
  const path = valueOf(item, pathName) ?? '';
  return { key: windowsPathKey(path), file: path, entry: path, place: path, label: 'Files' };
}

export const keil: Format = {
  syntax: xml,
  recognises: (file) => topElement(file)?.name === 'Project' && valueOf(topElement(file), 'Targets') !== undefined,
  roleOf(item, above): Role {
    const { name } = item;
    const label = labels.get(name);
    if (above.some((outer) => outer.name === 'RTE')) return packRole(item);
    if (name === 'Files' || name === 'Groups') return { order: 'matters', label: name };
    if (name === 'IncludePath') return { label, list: folders };
    if (name === 'Define' || name === 'Undefine') return { label: name, list: macros };
    if (debuggerChoice.test(name)) return { label, isOwn: true };
    if (name === 'SchemaVersion') return { label: 'File format', isOwn: true };
    const isMemory = above[0]?.name === 'OnChipMemories' || /^(Before|After)(Compile|Make)$/.test(name);
    return (
      structureRole(item, above[0], 'FilePath') ?? {
        label,
        place: isMemory ? name : tabs.get(name),
        isAlwaysWritten: !item.children.length,
        spelling: above[0]?.name === 'CommonProperty' ? unlessInherited : undefined,
      }
    );
  },
  clashes(file) {
    const all = descendants(file);
    const targets = new Set(all.filter(({ name }) => name === 'TargetName').map(({ value }) => value));
    return all
      .flatMap((item) => (item.name === 'targetInfo' ? (valueOf(item, '@name') ?? []) : []))
      .filter((name) => !targets.has(name))
      .map((name) => `the run-time environment has something for the target ${name}, which is gone`);
  },
};

/** What the Run-Time Environment lists, which its attributes identify. */
function packRole(item: Item): Role {
  const parts = ['Cclass', 'Cgroup', 'Csub', 'name'].flatMap((key) => valueOf(item, `@${key}`) ?? []);
  const key = parts.join(':');
  return key ? { key, entry: key, place: key, label: 'Run-time environment' } : {};
}

const shared = /^(TargetName|GroupName|FileType|ProjectOpt)$/;

/** It repeats the project's groups and files. All the rest is one computer's own. */
export const keilOptions: Format = {
  syntax: xml,
  recognises: (file) => topElement(file)?.name === 'ProjectOpt',
  roleOf(item, [parent]): Role {
    if (!parent || shared.test(item.name)) return {};
    if (/^(Group|File)Number$/.test(item.name)) return { isDerived: true };
    return structureRole(item, parent, 'PathWithFileName') ?? { isOwn: true };
  },
  finish(merged) {
    const numbers = new Map<Item, number>();
    const groups = topElement(merged)?.children.filter(({ name }) => name === 'Group') ?? [];
    let files = 0;
    for (const [n, group] of groups.entries()) {
      for (const item of descendants(group)) {
        if (item.name === 'GroupNumber') numbers.set(item, n + 1);
        if (item.name === 'FileNumber') numbers.set(item, ++files);
      }
    }
    const renumbered = (item: Item): Item => {
      const value = String(numbers.get(item) ?? item.value);
      return { ...item, value, children: item.children.map(renumbered), source: undefined };
    };
    return renumbered(merged);
  },
};
