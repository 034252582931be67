import { useEffect, useState } from 'react';

/** A value once it has stopped changing for a moment: for searching while the user types. */
export function useDebounced<T>(value: T, milliseconds = 150): T {
  const [debounced, setDebounced] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return debounced;
}
