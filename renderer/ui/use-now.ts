import { useEffect, useState } from 'react';
import type { Time } from '../../shared/base/time.ts';

/** The time, renewed at an interval, for texts such as "12 s ago". */
export function useNow(everyMs: number = 1000): Time {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return now;
}
