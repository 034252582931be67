/** One `SOURCE:DESTINATION` of a remote's `fetch` or `push` setting. Each side can hold one `*`. */
export interface Refspec {
  source: string;
  destination: string;
  isNegative: boolean;
}

export function parseRefspec(text: string): Refspec {
  const [source = '', destination = ''] = text.replace(/^[+^]/, '').split(':');
  return { source, destination, isNegative: text.startsWith('^') };
}

/** What `name` becomes if it fits `from`, with whatever the star stood for put into `to`. */
export function translate(name: string, from: string, to: string): string | null {
  const [start = '', end] = from.split('*');
  if (end === undefined) return name === from ? to : null;
  if (name.length < start.length + end.length || !name.startsWith(start) || !name.endsWith(end)) return null;
  return to.replace('*', () => name.slice(start.length, name.length - end.length));
}

export function isExcluded(specs: readonly Refspec[], name: string): boolean {
  return specs.some(({ source, isNegative }) => isNegative && translate(name, source, source) !== null);
}
