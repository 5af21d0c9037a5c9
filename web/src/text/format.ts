// Quantities and times, in the reader's units and language. The server's are always metric and UTC.
import { signal } from '@preact/signals';
import { language, pressureUnit, units, type PressureUnit } from '../state/preferences';

/** The department's, once the server has named it. Until then times are in the browser's own. */
export const timeZone = signal<string | undefined>(undefined);

interface Unit {
  symbol: string;
  perMetric: number;
  decimals?: number;
}

const systems = {
  metric: {
    flow: { symbol: 'L/min', perMetric: 1 },
    distance: { symbol: 'm', perMetric: 1 },
    diameter: { symbol: 'mm', perMetric: 1 },
    volume: { symbol: 'm³', perMetric: 1 },
    velocity: { symbol: 'm/s', perMetric: 1, decimals: 1 },
  },
  us: {
    flow: { symbol: 'gpm', perMetric: 1 / 3.785412 },
    distance: { symbol: 'ft', perMetric: 1 / 0.3048 },
    diameter: { symbol: 'in', perMetric: 1 / 25.4 },
    volume: { symbol: 'gal', perMetric: 1000 / 3.785412 },
    velocity: { symbol: 'ft/s', perMetric: 1 / 0.3048, decimals: 1 },
  },
};

/** From metres of head. The last digit of each is worth about 0.1 m. */
const pressures: Record<PressureUnit, Unit> = {
  MPa: { symbol: 'MPa', perMetric: 0.00980665, decimals: 3 },
  kPa: { symbol: 'kPa', perMetric: 9.80665 },
  bar: { symbol: 'bar', perMetric: 0.0980665, decimals: 2 },
  psi: { symbol: 'psi', perMetric: 1.42233, decimals: 1 },
  m: { symbol: 'm', perMetric: 1, decimals: 1 },
};

/** The server gives pressures to the centimetre, so its 14.06 m stands for 20 psi and not for 19.9. */
const serverRoundingM = 0.005;

type Quantity = 'pressure' | keyof typeof systems.metric;

const locale = () => (language.value === 'ja' ? 'ja-JP' : units.value === 'us' ? 'en-US' : 'en-GB');

export function unit(quantity: Quantity): Unit {
  return quantity === 'pressure' ? pressures[pressureUnit.value] : systems[units.value][quantity];
}

export function count(value: number, decimals = 0): string {
  return value.toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace('-', '−');
}

/** With no more digits than it needs, for an axis or a legend. */
export function brief(value: number, digits = 3): string {
  return value.toLocaleString('en', { maximumSignificantDigits: digits });
}

/**
 * The number alone, for a table whose heading has the unit.
 * A pressure is rounded down, so that one under the threshold never reads as if it were over.
 */
export function figure(quantity: Quantity, metric: number): string {
  const { perMetric, decimals = 0 } = unit(quantity);
  if (quantity !== 'pressure') return count(metric * perMetric, decimals);

  const stepsInOne = 10 ** decimals;
  const steps = Math.floor((metric + serverRoundingM) * perMetric * stepsInOne);
  return count(steps / stepsInOne, decimals);
}

/** An error or a drop, which rounding down would flatter. */
export function pressureDifference(metres: number): string {
  const { perMetric, decimals, symbol } = unit('pressure');
  return `${count(metres * perMetric, decimals)}\u00a0${symbol}`;
}

const withUnit = (quantity: Quantity) => (metric: number) => `${figure(quantity, metric)}\u00a0${unit(quantity).symbol}`;

export const pressure = withUnit('pressure');
export const flow = withUnit('flow');
export const distance = withUnit('distance');
export const diameter = withUnit('diameter');
export const volume = withUnit('volume');
export const velocity = withUnit('velocity');

/** In kilometres or miles. */
export function longDistance(metres: number): string {
  return units.value === 'us' ? `${brief(metres / 1609.344)}\u00a0mi` : `${brief(metres / 1000)}\u00a0km`;
}

export const percent = (share: number) => `${count(100 * share)}%`;

export const date = (instant: string) => inZone(instant, { dateStyle: 'medium' });

/** With the year, in the department's time zone. */
export function dateAndTime(instant: string | Date): string {
  return inZone(instant, { dateStyle: 'medium', timeStyle: 'short' });
}

/** The time of day, and the date too unless that is today. */
export function time(instant: string | Date): string {
  const day = (moment: string | Date) => inZone(moment, { dateStyle: 'short' });
  return day(instant) === day(new Date()) ? inZone(instant, { timeStyle: 'medium' }) : dateAndTime(instant);
}

/** The department's present minute, as a `datetime-local` field writes it. */
export function minuteNow(): string {
  const style = { dateStyle: 'short', timeStyle: 'short', timeZone: timeZone.value } as const;
  return createFormat(style, 'sv-SE').format(new Date()).replace(' ', 'T');
}

const formats = new Map<string, Intl.DateTimeFormat>();

function inZone(instant: string | Date, style: Intl.DateTimeFormatOptions): string {
  const options: Intl.DateTimeFormatOptions = { ...style, hourCycle: 'h23', timeZone: timeZone.value };
  const name = JSON.stringify([locale(), options]);
  const format = formats.get(name) ?? createFormat(options);
  formats.set(name, format);
  return format.format(new Date(instant));
}

function createFormat(options: Intl.DateTimeFormatOptions, tongue: string = locale()): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat(tongue, options);
  } catch {
    // The browser does not know the server's name for the zone, so it uses its own.
    return new Intl.DateTimeFormat(tongue, { ...options, timeZone: undefined });
  }
}
