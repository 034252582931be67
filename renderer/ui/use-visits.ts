import { useEffect, useState } from 'react';

/** Rises whenever the user comes back to the window. They may have changed files meanwhile, which moves no ref. */
export function useVisits(): number {
  const [visits, setVisits] = useState(0);
  useEffect(() => {
    const onFocus = (): void => setVisits((before) => before + 1);
    addEventListener('focus', onFocus);
    return () => removeEventListener('focus', onFocus);
  }, []);
  return visits;
}
