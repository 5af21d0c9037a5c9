import { useState } from 'preact/hooks';

export interface Action {
  isBusy: boolean;

  /** Why the last try failed, if it did. */
  error?: unknown;
  run: (work: () => Promise<unknown>) => void;
}

/** A request that changes something. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });

  function run(work: () => Promise<unknown>) {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, error }),
    );
  }

  return { ...state, run };
}
