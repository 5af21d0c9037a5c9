import { useEffect, useState } from 'preact/hooks';

export interface Answer<T> {
  /** Undefined until it has come. While it is asked for again, the last one stays. */
  value?: T;
  error?: unknown;
  retry: () => void;
}

/** Asks the server, and again whenever one of `causes` changes. A view is keyed by its subject, so an answer never outlives that. */
export function useAnswer<T>(request: () => Promise<T>, causes: unknown[]): Answer<T> {
  const [state, setState] = useState<Omit<Answer<T>, 'retry'>>({});
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    let wanted = true;
    request().then(
      (value) => wanted && setState({ value }),
      (error: unknown) => wanted && setState((last) => ({ value: last.value, error })),
    );
    return () => {
      wanted = false;
    };
  }, [attempt, ...causes]);

  return { ...state, retry: () => setAttempt(attempt + 1) };
}
