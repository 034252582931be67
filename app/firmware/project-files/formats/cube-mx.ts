import { groupBy } from '../../../model/collections/groups';
import { mapVersions, type Versions } from '../../../model/conflict/region';
import { type Format, inWords, table } from '../format';
import { child, type Item, keyOf, type List, noLayout, type Role } from '../item';
import { interleave, whoReordered } from '../order';
import { linesOf, properties } from '../properties';

/** Lines such as `Mcu.Pin0` and `Mcu.Pin1`, which form a set, and the line that counts them. */
const sets = [
  { stem: 'Mcu.IP', count: 'Mcu.IPNb', label: 'Peripherals' },
  { stem: 'Mcu.Pin', count: 'Mcu.PinsNb', label: 'Pins' },
  { stem: 'Mcu.ThirdParty', count: 'Mcu.ThirdPartyNb', label: 'Software packs' },
  ...['Dma', 'Bdma'].map((unit) => ({ stem: `${unit}.Request`, count: `${unit}.RequestsNb`, label: 'DMA requests' })),
];
type NumberedSet = (typeof sets)[number];

/** Such as `Dma.USART1_RX.0.Direction`, where the number is the request's. */
const requestSetting = /^((?:Dma|Bdma)\.)([^.]+)\.\d+(\..+)$/;
const sides = ['placed', 'applied'] as const;
const pin = /^P[A-Z]\d/;
const own =
  /^(MxCube\.Version|MxDb\.Version|isbadioc|PinOutPanel\..*|GPIO\.groupedBy|PCC\..*|CAD\..*|FREERTOS\.FootprintOK|File\.Version)$/;
const labels = table({
  GPIO_Label: 'User label',
  Tasks01: 'Tasks',
  Queues01: 'Queues',
  functionlistsort: 'Generated calls',
});

const names: List = { entries: /[^,]+/g, separator: ',' };
const records: List = { entries: /[^;]+/g, separator: ';', key: (record) => record.split(',')[0] ?? '' };
const calls: List = { ...names, isNumbered: true, order: 'matters', key: (call) => call.split('-')[0] ?? '' };

const isMember = ({ stem }: NumberedSet, { name }: Item): boolean =>
  name.startsWith(stem) && /^\d+$/.test(name.slice(stem.length));

export const cubeMx: Format = {
  syntax: properties,
  recognises: (file) => child(file, 'Mcu') !== undefined,
  roleOf(item, above): Role {
    const { name, value } = item;
    if (!above.length) return {};
    if (above.length === 1) return sectionRole(item);
    const set = sets.find((each) => isMember(each, item));
    if (set) return { stem: set.stem, key: value, entry: value, label: set.label };
    if (sets.some(({ count }) => count === name)) return { isDerived: true };
    const rest = name.slice(name.indexOf('.') + 1);
    const label = labels.get(rest) ?? inWords(rest);
    if (own.test(name)) return { isOwn: true, label };
    if (requestSetting.test(name))
      return { stem: name.replace(requestSetting, '$1$2$3'), label: name.replace(requestSetting, '$2$3') };
    if (/Parameters(WithoutCheck)?$/.test(name)) return { label: 'Parameters in use', list: names };
    if (/^FREERTOS\.\w+01$|^Mcu\.UserConstants$/.test(name)) return { label, list: records };
    return rest === 'functionlistsort' ? { label, list: calls } : { label };
  },
  finish: (merged, versions) =>
    inLineOrder(
      sets.reduce((file, set) => renumber(file, set, versions), merged),
      versions,
    ),
  clashes(file) {
    const claims = linesOf(file).flatMap(({ name, value }) => {
      if (requestSetting.test(name) && name.endsWith('.Instance')) return `two DMA requests use ${value}`;
      if (pin.test(name) && name.endsWith('.Signal') && !value.startsWith('GPIO_')) return `two pins carry ${value}`;
      const [, converter, kind] = /^(\w+)\.Rank-\d+(.*)/.exec(name) ?? [];
      return converter
        ? `two ${kind?.includes('Injected') ? 'injected ' : ''}channels of ${converter} have rank ${value}`
        : [];
    });
    const seen = new Set<string>();
    return claims.filter((claim) => seen.size === seen.add(claim).size);
  },
};

function sectionRole({ name, children }: Item): Role {
  const role: Role = { place: name };
  if (children.every((line) => own.test(line.name))) return { ...role, isOwn: true, label: name };
  const section = { ...role, entry: name, label: pin.test(name) ? 'Pin settings' : 'Settings' };
  return pin.test(name) ? { ...section, hingesOn: `${name}.Signal` } : section;
}

function renumber(file: Item, set: NumberedSet, versions: Versions<Item>): Item {
  const sectionName = set.stem.split('.')[0] ?? '';
  const section = child(file, sectionName);
  if (!section) return file;
  const members = membersOf(file, set, versions);
  if (!members.length && !section.children.some((line) => isMember(set, line) || line.name === set.count)) return file;
  const layout = section.children[0]?.layout ?? noLayout;
  const line = (name: string, value: string): Item => ({ name, value, children: [], layout, role: {} });

  const others = section.children.flatMap((each) => {
    if (isMember(set, each) || each.name === set.count) return [];
    const request = requestSetting.exec(each.name)?.[2] ?? '';
    const n = members.indexOf(request);
    const isClear = n >= 0 && n === members.lastIndexOf(request);
    return isClear ? { ...each, name: each.name.replace(requestSetting, `$1$2.${n}$3`) } : each;
  });
  const made = [...members.map((value, n) => line(set.stem + n, value)), line(set.count, String(members.length))];
  const children = [...others, ...made];
  return { ...file, children: file.children.map((each) => (each === section ? { ...section, children } : each)) };
}

/** In the order of their numbers on each side. */
function membersOf(file: Item, set: NumberedSet, versions: Versions<Item>): string[] {
  const listed = (version: Item): Item[] => linesOf(version).filter((line) => isMember(set, line));
  const merged = listed(file);
  const numberOf = ({ name }: Item): number => Number(name.slice(set.stem.length));
  if (new Set(merged.map(keyOf)).size < merged.length)
    return merged.sort((a, b) => numberOf(a) - numberOf(b)).map(({ value }) => value);

  const lists = mapVersions((version) => [
    ...new Set(
      listed(versions[version])
        .sort((a, b) => numberOf(a) - numberOf(b))
        .map(({ value }) => value),
    ),
  ]);
  const sectionOf = (value: string, version: Item): Item | undefined => child(version, value.replaceAll(' ', '\\ '));
  // Where both sides list a pin exactly if it has settings, so does the result, whatever was chosen for those.
  const followsSettings = (value: string): boolean =>
    set.stem === 'Mcu.Pin' && sides.every((side) => lists[side].includes(value) === !!sectionOf(value, versions[side]));
  const stays = (value: string): boolean =>
    followsSettings(value) ? !!sectionOf(value, file) : merged.some((line) => line.value === value);
  const leader = whoReordered(lists) === 'applied' ? 'applied' : 'placed';
  return interleave(lists, leader, set.stem === 'Mcu.IP').filter(stays);
}

/** Puts the lines back where the sides had them, by name, with any that are new in their sorted places. */
function inLineOrder(file: Item, versions: Versions<Item>): Item {
  const nameOf = ({ name, value }: Item): string => (name === '#note' ? name + value : name);
  const names = mapVersions((version) => [...new Set(linesOf(versions[version]).map(nameOf))]);
  const lines = groupBy(linesOf(file), nameOf);
  const order = interleave(names, whoReordered(names) === 'applied' ? 'applied' : 'placed', true);
  const known = new Set(order);
  for (const name of [...lines.keys()].filter((each) => !known.has(each))) {
    const next = order.findIndex((each) => each > name);
    order.splice(next < 0 ? order.length : next, 0, name);
  }
  const children = order.flatMap((name) => lines.get(name) ?? []);
  return { ...file, children: [{ ...file, children }], source: undefined };
}
