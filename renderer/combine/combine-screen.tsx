export function CombineScreen(): null {
  return null;
}
