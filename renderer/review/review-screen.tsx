export function ReviewScreen(): null {
  return null;
}
