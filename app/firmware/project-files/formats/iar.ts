import { type Format, macroName, table } from '../format';
import { childrenNamed, descendants, type Item, type Role, valueOf, windowsPathKey } from '../item';
import { topElement, xml } from '../xml';

const labels = table({
  CCDefines: 'Defined symbols',
  ADefines: 'Defined symbols',
  CCIncludePath2: 'Include directories',
  newCCIncludePaths: 'Include directories',
  AUserIncludes: 'Include directories',
  CCOptLevel: 'Optimisation level',
  IlinkIcfFile: 'Linker configuration file',
  IlinkAdditionalLibs: 'Additional libraries',
  OGChipSelectEditMenu: 'Device',
});

const isList = (option: string): boolean => /Defines$|Include(s|Paths?\d?)$|AdditionalLibs$|KeepSymbols$/.test(option);

export const iar: Format = {
  syntax: xml,
  recognises: (file) =>
    topElement(file)?.name === 'project' && valueOf(topElement(file), 'configuration') !== undefined,
  roleOf(item, [parent]): Role {
    const { name, value } = item;
    const key = valueOf(item, 'name') ?? '';
    if (/^(fileVersion|archiveVersion|version)$/.test(name)) return { isOwn: true };
    if (parent?.name === 'excluded') return { key: value, entry: value, label: 'Excluded from' };
    switch (name) {
      case 'configuration':
        return { key, place: key, entry: key, label: 'Configurations', canBeRenamed: true };
      case 'group':
        return { key, place: key, entry: key, label: 'Groups', canBeRenamed: true };
      case 'file': {
        const shown = key.replace(/^\$PROJ_DIR\$[\\/]/, '');
        return { key: windowsPathKey(key), file: shown, entry: shown, place: shown, label: 'Files' };
      }
      case 'name':
        return parent?.name === 'file' ? { spelling: windowsPathKey } : {};
      case 'settings':
        return { key, place: key, label: 'Tool' };
      case 'option': {
        const role = { key, label: labels.get(key) ?? key, isAlwaysWritten: true };
        if (/^OG(LastSavedBy)?ProductVersion$/.test(key)) return { ...role, isOwn: true };
        return isList(key) && !key.endsWith('Defines') ? { ...role, order: 'matters' } : role;
      }
      case 'state': {
        const { key: option = '', label } = parent?.role ?? {};
        if (!isList(option)) return {};
        // An empty list is written as one empty entry.
        if (!value) return { isDerived: true };
        if (option.endsWith('Defines')) return { key: macroName(value), entry: value, label };
        if (option.endsWith('KeepSymbols')) return { key: value, entry: value, label };
        return { key: windowsPathKey(value), entry: value, label, spelling: windowsPathKey };
      }
    }
    return {};
  },
  clashes(file) {
    const own = childrenNamed(topElement(file), 'configuration');
    const nameOf = (item: Item): string => valueOf(item, 'name') ?? item.value;
    const names = new Set(own.map(nameOf));
    const used = descendants(file).filter(({ name }) => name === 'configuration');
    return used
      .map(nameOf)
      .filter((name) => !names.has(name))
      .map((name) => `a file or group has its own settings for the configuration ${name}, which is gone`);
  },
};
