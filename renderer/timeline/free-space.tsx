export function FreeSpace(): null {
  return null;
}
