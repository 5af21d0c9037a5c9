import { signal, type Signal } from '@preact/signals';

/** A value that outlives the page, since a phone may drop its tab at any time. */
export function kept<T>(name: string, otherwise: T): Signal<T> {
  const item = `hydrant-dispatch.cab.${name}`;
  const stored = localStorage.getItem(item);
  const value = signal(stored === null ? otherwise : (JSON.parse(stored) as T));
  value.subscribe((latest) => localStorage.setItem(item, JSON.stringify(latest)));
  return value;
}
