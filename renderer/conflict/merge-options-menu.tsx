export function MergeOptionsMenu(): null {
  return null;
}
