/** A list of ticked items, after one was ticked or unticked. */
export function withTick<Item>(items: readonly Item[], item: Item, ticked: boolean): Item[] {
  const others = items.filter((other) => other !== item);
  return ticked ? [...others, item] : others;
}
