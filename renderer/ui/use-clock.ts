import { useEffect, useState } from 'react';

/** A number that rises at an interval while `running`. As a query's revision, it makes the query poll. */
export function useClock(running: boolean, milliseconds: number): number {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    if (!running) return;
    const timer = setInterval(() => setTicks((before) => before + 1), milliseconds);
    return () => clearInterval(timer);
  }, [running, milliseconds]);
  return ticks;
}
