export function CleanupScreen(): null {
  return null;
}
