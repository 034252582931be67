import { type Format, inWords, macroName, semicolonList, table } from '../format';
import { type Item, pathKey, type Role, valueOf } from '../item';
import { topElement, xml } from '../xml';

const labels = table({
  'optimization-level': 'Optimisation level',
  'preprocessor-macros': 'Macros',
  'define-macros': 'Macros',
  'extra-include-directories': 'Include folders',
  'common-include-directories': 'Common include folders',
  targetDevice: 'Device',
  languageToolchain: 'Compiler',
  languageToolchainVersion: 'Compiler version',
  platformTool: 'Programmer',
  platform: 'Operating system',
  '@ex': 'Excluded from the build',
});

const tools = table({
  'HI-TECH-COMP': 'XC8 compiler',
  'HI-TECH-LINK': 'XC8 linker',
  'XC8-config-global': 'XC8',
  C30: 'XC16 compiler',
  'C30-AS': 'XC16 assembler',
  'C30-LD': 'XC16 linker',
  C30Global: 'XC16',
  C32: 'XC32 compiler',
  C32CPP: 'XC32 C++ compiler',
  'C32-AS': 'XC32 assembler',
  'C32-LD': 'XC32 linker',
  C32Global: 'XC32',
});

const programmer = /Tool$|^(Simulator|PICkit|PK\d|ICD\d|RealICE|PKOB|pk\dhybrid|snap|AtmelIce|JTAGICE|EDBG|jlink)/i;

export const mplab: Format = {
  syntax: xml,
  recognises: (file) => topElement(file)?.name === 'configurationDescriptor',
  roleOf(item, [parent, grandparent]): Role {
    const { name, value } = item;
    const attribute = (key: string): string => valueOf(item, `@${key}`) ?? '';
    switch (name) {
      case 'logicalFolder': {
        const shown = attribute('displayName');
        // The top folder's name follows the project's, and says nothing.
        return parent?.name === name
          ? { key: shown, place: shown, entry: shown, label: 'Folders', canBeRenamed: true }
          : {};
      }
      case 'itemPath':
        return { key: pathKey(value), file: value, entry: value, label: 'Files', spelling: pathKey };
      case 'Elem':
        return { key: pathKey(value), entry: value, label: 'Source folders', spelling: pathKey };
      case 'conf': {
        const key = attribute('name');
        return { key, place: key, entry: key, label: 'Configurations', canBeRenamed: true };
      }
      case 'item':
      case 'folder':
        return { key: pathKey(attribute('path')), place: attribute('path'), label: 'File with its own settings' };
      case 'property':
      case 'appendMe':
        return {
          key: attribute('key'),
          label: labels.get(attribute('key')) ?? inWords(attribute('key') || 'Additional options'),
          isAlwaysWritten: name === 'property',
        };
      case 'pack':
        return { key: attribute('name'), place: attribute('name'), label: 'Pack' };
      case 'linkerLibItems':
        return { order: 'matters' };
      case '@value':
        return valueRole(parent?.role.key ?? '', parent?.role.label);
      case '@name':
        return { isDerived: parent?.name === 'logicalFolder' && /^f\d+$/.test(value) };
      case '@version':
        return parent?.name === 'configurationDescriptor' ? { isOwn: true, label: 'File format' } : {};
    }
    if (parent?.name === 'linkerLibItems') return libraryRole(item);
    if (parent?.name === 'conf' && programmer.test(name)) return { isOwn: true, label: `${name} settings` };
    if (parent?.name === 'toolsSet' && /^(platform|platformTool|developmentServer)$/.test(name))
      return { isOwn: true, label: labels.get(name) };
    const isTool = /^(conf|item|folder)$/.test(parent?.name ?? '') && /^[A-Z]/.test(name) && grandparent;
    return isTool ? { place: tools.get(name) ?? name, order: 'sorted', label: 'Tool' } : { label: labels.get(name) };
  },
};

function valueRole(key: string, label: string | undefined): Role {
  if (/macros$|-symbols$/.test(key)) return { label, list: { ...semicolonList, key: macroName } };
  return /director(y|ies)|-dirs$/.test(key)
    ? { label, list: { ...semicolonList, order: 'matters', spelling: pathKey } }
    : {};
}

function libraryRole(item: Item): Role {
  const path = item.value || (valueOf(item.children[0], '@PL') ?? '');
  return { key: path, entry: path, label: 'Libraries' };
}
