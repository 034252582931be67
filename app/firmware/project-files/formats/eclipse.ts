import { type Format, macroName } from '../format';
import { childrenNamed, descendants, type Item, type List, type Role, valueOf } from '../item';
import { topElement, xml } from '../xml';

const excluded: List = { entries: /[^|]+/g, separator: '|' };

/** Eclipse ends each id with a number of its own, and draws new ones freely. */
const withoutNumbers = (id: string): string => id.replace(/(\.\d{4,}){1,16}\.?$/, '');

const ownModule = /^(scannerConfiguration|refreshScope)$|LanguageSettingsProviders$/;
const identifying = ['superClass', 'moduleId', 'resourcePath', 'id', 'name', 'configurationName', 'paths', 'key'];

export const eclipse: Format = {
  syntax: xml,
  recognises: (file) => topElement(file)?.name === 'cproject',
  roleOf(item, [parent]): Role {
    const attribute = (key: string): string | undefined => valueOf(item, `@${key}`);
    const name = attribute('name');
    const key = withoutNumbers(identifying.map(attribute).find((value) => value !== undefined) ?? '');
    switch (item.name) {
      case '@superClass':
        return { isDerived: !!parent?.role.key, label: 'Kind' };
      case '@id':
      case '@IS_VALUE_EMPTY':
      case '@IS_BUILTIN_EMPTY':
      case '@useByScannerDiscovery':
        return { isDerived: true };
      case '@excluding':
        return { label: 'Excluded from the build', list: excluded };
      case 'cconfiguration': {
        const shown =
          childrenNamed(item, 'storageModule')
            .map((each) => valueOf(each, '@name'))
            .find(Boolean) ?? key;
        return { key: shown, tieBreak: attribute('id'), place: shown, entry: shown, label: 'Configurations' };
      }
      case 'storageModule':
        return { key, label: key, isOwn: ownModule.test(key) };
      case 'configuration':
      case 'toolChain':
      case 'builder':
      case 'targetPlatform':
        return {};
      case 'folderInfo':
      case 'fileInfo':
        return { key: attribute('resourcePath'), place: attribute('resourcePath'), label: 'Own settings' };
      case 'tool':
        return { key, place: name ?? key, label: 'Tool' };
      case 'option':
        return { key, label: name ?? key.split('.').at(-1), ...(!holdsMacros(item) && { order: 'matters' }) };
      case 'listOptionValue': {
        const value = attribute('value') ?? '';
        return { key: holdsMacros(parent) ? macroName(value) : value, entry: value, label: parent?.role.label };
      }
      case 'entry':
        return { key: `${attribute('kind')} ${name}`, entry: name || '/', place: name, label: 'Source folders' };
    }
    return { key, label: name };
  },
  clashes(file) {
    const all = descendants(file);
    const ids = new Set(all.flatMap(({ name, value }) => (name === '@id' ? value : [])));
    const isLost = ({ name, value }: Item): boolean =>
      name === '@superClass' && value !== withoutNumbers(value) && !ids.has(value);
    return all.filter(isLost).map(({ value }) => `a file’s own settings build on ${value}, which is gone`);
  },
  finish: function withEmptinessStated(item: Item): Item {
    const isEmpty = String(
      !childrenNamed(item, 'listOptionValue').some((each) => valueOf(each, '@builtIn') !== 'true'),
    );
    const children = item.children.map((each) =>
      each.name === '@IS_VALUE_EMPTY' ? { ...each, value: isEmpty, source: undefined } : withEmptinessStated(each),
    );
    // What comes whole from one side is as Eclipse wrote it.
    return item.source === undefined ? { ...item, children } : item;
  },
};

const holdsMacros = (option: Item | undefined): boolean => valueOf(option, '@valueType') === 'definedSymbols';
