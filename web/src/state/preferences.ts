import { signal, type Signal } from '@preact/signals';

/** A choice that this browser remembers. The first option is the default. */
function remembered<T extends string>(name: string, ...options: [T, ...T[]]): Signal<T> {
  const item = `hydrant-dispatch.${name}`;
  const choice = signal(options.find((option) => option === localStorage.getItem(item)) ?? options[0]);
  choice.subscribe((value) => localStorage.setItem(item, value));
  return choice;
}

export const language = remembered<'en' | 'ja'>('language', navigator.language.startsWith('ja') ? 'ja' : 'en', 'en', 'ja');
export const units = remembered('units', 'metric', 'us');
