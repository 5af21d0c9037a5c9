import { useEffect, useState } from 'preact/hooks';

const settlingMs = 1000;

/** False for a moment after `subject` appears, so that a finger on its way to an earlier button presses nothing. */
export function useHasSettled(subject: string): boolean {
  const [settled, setSettled] = useState<string>();
  useEffect(() => {
    const wait = setTimeout(() => setSettled(subject), settlingMs);
    return () => clearTimeout(wait);
  }, [subject]);
  return settled === subject;
}
