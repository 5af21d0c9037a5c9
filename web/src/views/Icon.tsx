export const iconPaths = {
  complete: 'M5 12.5l4.5 4.5L19 7.5',
  partial: 'M12 3.5l9.5 16.5h-19zM12 10v4M12 17v.1',
  none: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M5.7 5.7l12.6 12.6',
  unverified: 'M12 1.5L22.5 12 12 22.5 1.5 12zM9.8 9.8a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.5M12 16.3v.1',
  released: 'M6 12h12',
  question: 'M8 8.5a4 4 0 1 1 6 3.5c-1.3.8-2 1.5-2 3M12 19.5v.1',
  cross: 'M6 6l12 12M18 6L6 18',
  fire: 'M12 2.5c.5 4 6.5 6.5 6.5 12.5a6.5 6.5 0 0 1-13 0c0-2.5 1.2-4 2.5-5.2.2 1.7.8 2.5 1.7 3C9.5 9 10 5 12 2.5z',
  drop: 'M12 3.5c3 4 6 7 6 11a6 6 0 0 1-12 0c0-4 3-7 6-11z',
  truck: 'M2.5 7h11v9h-11zM13.5 10h5l3 3v3h-8M7 16v2.5M17.5 16v2.5',
  valve: 'M3 6l18 12V6L3 18z',
  arrow: 'M4 12h15M13 6l6 6-6 6',
  search: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5L20 20',
  plus: 'M5 12h14M12 5v14',
  minus: 'M5 12h14',
  frame: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  settings: 'M4 7h9M17 7h3M15 4.5v5M4 17h3M11 17h9M9 14.5v5',
};

export type IconName = keyof typeof iconPaths;

/** Always beside words, or in a control that has a name. */
export function Icon({ name }: { name: IconName }) {
  return <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true"><path d={iconPaths[name]} /></svg>;
}
