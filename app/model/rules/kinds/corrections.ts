export interface Correction {
  oldEmail: string;
  /** Without it, every name that goes with the address is corrected. */
  oldName?: string | undefined;
  name?: string | undefined;
  email?: string | undefined;
}

interface Person {
  name: string;
  email: string;
}

/** A name and address put right. As in Git, letter case does not count, and a correction for that very name wins. */
export function corrected({ name, email }: Person, corrections: readonly Correction[]): Person {
  // An accent can be stored in two ways, and a pasted space may be a no-break one.
  const folded = (text: string): string => text.normalize('NFKC').toLowerCase();
  const same = (a: string | undefined, b: string): boolean => a !== undefined && folded(a) === folded(b);
  const forAddress = corrections.filter(({ oldEmail }) => same(oldEmail, email));
  const forName = forAddress.filter(({ oldName }) => same(oldName, name));
  const found = forName.length ? forName.slice(-1) : forAddress.filter(({ oldName }) => !oldName);
  return {
    name: found.findLast((correction) => correction.name)?.name ?? name,
    email: found.findLast((correction) => correction.email)?.email ?? email,
  };
}
