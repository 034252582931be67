export function About(): null {
  return null;
}
