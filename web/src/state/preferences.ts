import { computed, signal, type Signal } from '@preact/signals';

/** A choice that this browser remembers. The first option is the default. */
export function remembered<T extends string>(name: string, ...options: [T, ...T[]]): Signal<T> {
  const item = `hydrant-dispatch.${name}`;
  const choice = signal(options.find((option) => option === localStorage.getItem(item)) ?? options[0]);
  choice.subscribe((value) => localStorage.setItem(item, value));
  return choice;
}

const browserLanguage = navigator.language.startsWith('ja') ? 'ja' : 'en';

export const language = remembered<'en' | 'ja'>('language', browserLanguage, 'en', 'ja');
export const units = remembered('units', 'metric', 'us');

export const pressureUnits = ['MPa', 'kPa', 'bar', 'psi', 'm'] as const;
export type PressureUnit = (typeof pressureUnits)[number];

/** Until one is chosen, pressure goes with the other units. */
export const chosenPressureUnit = remembered<PressureUnit | 'by-units'>('pressure', 'by-units', ...pressureUnits);

export const pressureUnit = computed<PressureUnit>(() => {
  const chosen = chosenPressureUnit.value;
  if (chosen !== 'by-units') return chosen;
  return units.value === 'us' ? 'psi' : 'm';
});
