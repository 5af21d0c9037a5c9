// Lists of sources and the like, as the views of the catalog show them.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { words } from '../text/words';
import { SourceLink } from './parts';

export function SourceWithAddress({ id, address }: { id: string; address?: string | null }) {
  return <span class="id"><SourceLink id={id} /> {address && <span class="quiet small">{address}</span>}</span>;
}

const rowsAtOnce = 100;

interface RowsProps<T> {
  items: T[];
  atFirst?: number;
  row: (item: T, index: number) => ComponentChildren;
}

/** Shows the first few, and more on request, so that thousands do not slow the page. */
export function Rows<T>({ items, atFirst = 5, row }: RowsProps<T>) {
  const [shown, setShown] = useState(atFirst);
  const more = Math.min(items.length - shown, rowsAtOnce);
  return (
    <div>
      <ul class="rows">{items.slice(0, shown).map(row)}</ul>
      {more > 0 && (
        <button type="button" class="show-more" onClick={() => setShown(shown + more)}>
          {words().plan.showAll(more)}
        </button>
      )}
    </div>
  );
}
