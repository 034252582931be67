/** The common original, the history so far, and the commit put on top of it. */
export type Version = 'base' | 'placed' | 'applied';
export type Versions<T> = Record<Version, T>;
export const versions: readonly Version[] = ['base', 'placed', 'applied'];

export function mapVersions<T>(make: (version: Version) => T): Versions<T> {
  return { base: make('base'), placed: make('placed'), applied: make('applied') };
}

export type Hunk = { kind: 'conflict' } & Versions<string>;

/** A merged file as Git gives it: merged text, and conflicts. */
export type Piece = { kind: 'same'; text: string } | Hunk;

/** A stretch of whole lines, with their endings. `merged` is a change that needed no decision. */
export type Region = Piece | ({ kind: 'merged'; text: string } & Versions<string>);

/** The merged file with one version taken in every conflict. */
export function taking(regions: readonly Region[], version: Version): string {
  return regions.map((region) => (region.kind === 'conflict' ? region[version] : region.text)).join('');
}

export function mapRegion(region: Region, change: (text: string) => string): Region {
  if (region.kind === 'same') return { kind: 'same', text: change(region.text) };
  const sides = mapVersions((version) => change(region[version]));
  return region.kind === 'merged' ? { kind: 'merged', text: change(region.text), ...sides } : { ...region, ...sides };
}
