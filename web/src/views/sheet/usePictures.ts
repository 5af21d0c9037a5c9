import { useEffect, useState } from 'preact/hooks';
import type { Bounds } from '../../api/resources';
import { pictures, type Picture, type Subject } from '../../map/pictures';

export interface Drawing {
  /** In the order of their places, as far as they have got. */
  pictures: Picture[];
  error?: unknown;
  isOver: boolean;
  retry: () => void;
}

/** Draws one place after another, and starts again whenever one of `causes` changes. */
export function usePictures(subject: Subject, places: Bounds[], causes: unknown[]): Drawing {
  const [state, setState] = useState<Pick<Drawing, 'pictures' | 'error'>>({ pictures: [] });
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    const wanted = new AbortController();
    async function draw() {
      const drawn: Picture[] = [];
      for await (const picture of pictures(subject, places)) {
        if (wanted.signal.aborted) return;
        drawn.push(picture);
        setState({ pictures: [...drawn] });
      }
    }

    setState({ pictures: [] });
    if (places.length > 0) draw().catch((error: unknown) => wanted.signal.aborted || setState({ pictures: [], error }));
    return () => wanted.abort();
  }, [attempt, places.join(), ...causes]);

  const isOver = state.pictures.length === places.length || state.error !== undefined;
  return { ...state, isOver, retry: () => setAttempt(attempt + 1) };
}
