import { type Format, inWords, macroName } from '../format';
import { type Item, type Role, valueOf, windowsPathKey } from '../item';
import { isElement, topElement, xml } from '../xml';

const programmer = /^(avrtool|com_atmel_avrdbg_tool|avrdeviceexpectedsignature$|custom$)/;

export const studio: Format = {
  syntax: xml,
  recognises: (file) => topElement(file)?.name === 'Project',
  roleOf(item, [parent, grandparent]): Role {
    const { name, value } = item;
    const condition = valueOf(item, '@Condition');
    const include = valueOf(item, '@Include');
    if (programmer.test(name)) return { isOwn: true };
    if (/^(Project|Schema)Version$/.test(name)) return { isOwn: true };
    if (name === '@Include') return { spelling: windowsPathKey };
    if (include !== undefined) {
      const role = { key: windowsPathKey(include), entry: include, place: include };
      return name === 'Folder'
        ? { ...role, label: 'Folders' }
        : { ...role, stem: 'file', file: include, label: 'Files' };
    }
    switch (name) {
      case 'PropertyGroup':
        return {
          key: condition,
          place: /== *'([^']*)'/.exec(condition ?? '')?.[1],
          isPositional: true,
          label: 'Configuration',
        };
      case 'ItemGroup':
        return { key: condition ?? kindOfGroup(item), isPositional: true, label: 'Files' };
      case 'Import':
        return { key: valueOf(item, '@Project') };
      case 'ListValues':
        return /symbols/i.test(parent?.name ?? '') ? {} : { order: 'matters' };
      case 'Value': {
        const role = { key: value, entry: value, label: grandparent?.role.label };
        if (/symbols/i.test(grandparent?.name ?? '')) return { ...role, key: macroName(value) };
        return grandparent?.name.endsWith('Paths')
          ? { ...role, key: windowsPathKey(value), spelling: windowsPathKey }
          : role;
      }
    }
    // What the Software Framework has put in.
    const id = ['id', 'key', 'path', 'eid'].map((key) => valueOf(item, `@${key}`)).find(Boolean);
    if (id) return { key: id, entry: id, label: `Framework ${name}s` };
    // Such as "armgcc.compiler.optimization.level".
    const [, tool, ...rest] = name.split('.');
    if (!tool || !rest.length) return {};
    return {
      label: `${inWords(tool)}: ${inWords(/^[A-Z]/.test(rest.at(-1) ?? '') ? (rest.at(-1) ?? '') : rest.join(' ')).toLowerCase()}`,
    };
  },
};

function kindOfGroup({ children }: Item): string | undefined {
  return children.some(({ name }) => name === 'Compile') ? 'Compile' : children.find(isElement)?.name;
}
