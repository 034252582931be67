import { type Item, type List, noLayout } from './item';

const number = /^\d*-/;

/** The entries of a value that is a list, as items. */
export function entriesOf({ value, role }: Item, list: List): Item[] {
  const texts = Array.from(value.matchAll(list.entries), ([text]) => text.trim()).filter(Boolean);
  return texts.map((written) => {
    const text = list.isNumbered ? written.replace(number, '') : written;
    const key = (list.key ?? list.spelling)?.(text) ?? text;
    return {
      name: '#entry',
      value: text,
      children: [],
      layout: noLayout,
      role: { key, entry: text, label: role.label, spelling: list.spelling },
    };
  });
}

/** Spelt as the first of `models` that has the same entries, or failing that in their style. */
export function writeList(entries: readonly Item[], list: List, models: readonly Item[]): string {
  const texts = entries.map(({ value }) => value);
  const same = models.find((model) => {
    const own = entriesOf(model, list);
    return own.length === texts.length && own.every(({ value }, n) => value === texts[n]);
  });
  if (same) return same.value;
  if (list.isNumbered) return texts.map((text, n) => `${n + 1}-${text}`).join(list.separator);
  const styles = models.map(({ value }) => value.split(list.entries));
  const separator = styles.find((gaps) => gaps.length > 2)?.[1] ?? list.separator;
  const end = styles.find((gaps) => gaps.length > 1)?.at(-1) ?? '';
  return texts.length ? texts.join(separator) + end : '';
}
