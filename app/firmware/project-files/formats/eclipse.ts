import { groupBy } from '../../../model/collections/groups';
import type { Versions } from '../../../model/conflict/region';
import { type Format, inWords, macroName, semicolonList } from '../format';
import { child, childrenNamed, descendants, type Item, keyOf, type List, pathKey, type Role, valueOf } from '../item';
import { topElement, xml } from '../xml';
import { withOneCompiler, withoutCompilerVersion } from './code-composer';

const excluded: List = { entries: /[^|]+/g, separator: '|', spelling: pathKey };

/** Eclipse ends each id with a number of its own, and draws new ones freely. */
const withoutNumbers = (id: string): string => id.replace(/(\.\d{4,}){1,16}\.?$/, '');

const stemOf = (id: string): string => withoutCompilerVersion(withoutNumbers(id));

const unquotedPath = (path: string): string => pathKey(path.replace(/^&quot;(.*)&quot;$/, '$1'));

/** How many jobs make runs at once depends on the computer. */
const withoutJobs = (options: string): string => options.replace(/(^| )-j\d+(?= |$)/, '').trim();

const ownModule = /^(scannerConfiguration|refreshScope)$|LanguageSettingsProviders$/;
const identifying = ['superClass', 'moduleId', 'resourcePath', 'id', 'name', 'configurationName', 'paths', 'key'];

export const eclipse: Format = {
  syntax: xml,
  recognises: (file) => topElement(file)?.name === 'cproject',
  roleOf(item, [parent, grandparent]): Role {
    const attribute = (key: string): string | undefined => valueOf(item, `@${key}`);
    const name = attribute('name');
    const key = stemOf(identifying.map(attribute).find((value) => value !== undefined) ?? '');
    switch (item.name) {
      case '@superClass':
        return { isDerived: !!parent?.role.key, label: 'Kind' };
      case '@name':
        // Eclipse's own caption for an option or a tool.
        return { isDerived: /^(option|tool)$/.test(parent?.name ?? '') && !!child(parent, '@superClass') };
      case '@id':
      case '@valueType':
      case '@IS_VALUE_EMPTY':
      case '@IS_BUILTIN_EMPTY':
      case '@useByScannerDiscovery':
        return { isDerived: true };
      case '@targetTool':
        return { spelling: stemOf };
      case '@buildPath':
        return { spelling: pathKey };
      case '@arguments':
        return { spelling: withoutJobs };
      case '@parallelizationNumber':
        return { isOwn: true, label: 'Parallel jobs' };
      case '@value':
        return { spelling: holdsPaths(grandparent) ? unquotedPath : withoutCompilerVersion };
      case '@errorParsers':
      case '@unusedChildren':
        return { label: inWords(item.name.slice(1)), list: semicolonList };
      case '@excluding':
        return { label: 'Excluded from the build', list: excluded };
      case 'cconfiguration': {
        const shown =
          childrenNamed(item, 'storageModule')
            .map((each) => valueOf(each, '@name'))
            .find(Boolean) ?? key;
        return {
          key: shown,
          tieBreak: attribute('id'),
          place: shown,
          entry: shown,
          label: 'Configurations',
          canBeRenamed: true,
        };
      }
      case 'sdkComponents':
        return { label: 'SDK components', list: semicolonList };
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
        // CubeIDE's note of what CubeMX last generated. The options themselves stand beside it.
        if (key.endsWith('.managedbuild.option.defaults')) return { key, label: 'Generated defaults', isOwn: true };
        return { key, label: name ?? key.split('.').at(-1), ...(!holdsMacros(item) && { order: 'matters' }) };
      case 'listOptionValue': {
        const value = attribute('value') ?? '';
        const role = { key: value, entry: value, label: parent?.role.label };
        if (holdsMacros(parent)) return { ...role, key: macroName(value) };
        return holdsPaths(parent) ? { ...role, key: unquotedPath(value) } : role;
      }
      case 'entry':
        return {
          key: `${attribute('kind')} ${name}`,
          entry: name || '/',
          place: name,
          label: 'Source folders',
          mayRepeat: true,
        };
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
  finish: (merged, versions) => withOneCompiler(withListsStated(merged, versions), versions),
};

/** An option says whether its list is empty, and may leave out the list's type while it is. */
function withListsStated(merged: Item, { placed, applied }: Versions<Item>): Item {
  const options = groupBy(
    [placed, applied].flatMap((side) => descendants(side)).filter(({ name }) => name === 'option'),
    keyOf,
  );
  const stated = (item: Item): Item => {
    // What comes whole from one side is as Eclipse wrote it.
    if (item.source !== undefined) return item;
    const entries = childrenNamed(item, 'listOptionValue');
    const isEmpty = String(entries.every((each) => valueOf(each, '@builtIn') === 'true'));
    const children = item.children.map((each) =>
      each.name === '@IS_VALUE_EMPTY' ? { ...each, value: isEmpty, source: undefined } : stated(each),
    );
    const typeOf = (option: Item): Item | undefined => child(option, '@valueType');
    const lost = entries.length && !typeOf(item) && options.get(keyOf(item))?.map(typeOf).find(Boolean);
    return { ...item, children: lost ? [...children, lost] : children };
  };
  return stated(merged);
}

/** Code Composer Studio's tags are `NAME=value` too. */
const holdsMacros = (option: Item | undefined): boolean =>
  valueOf(option, '@valueType') === 'definedSymbols' || !!valueOf(option, '@superClass')?.endsWith('.OPT_TAGS');

const holdsPaths = (option: Item | undefined): boolean =>
  /^(includePath|libPaths)$/.test(valueOf(option, '@valueType') ?? '');
