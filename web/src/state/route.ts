import { signal } from '@preact/signals';
import { path, valueOfSegment } from '../api/client';
import type { GeoPoint } from '../api/messages';

export const links = {
  incidents: '#/',
  incident: (id: string) => path`#/incidents/${id}`,
  whatIf: (place?: GeoPoint) => `#/what-if${placeSegment(place)}`,
  rejected: (id: number, place?: GeoPoint) => `#/rejected/${id}${placeSegment(place)}`,
  phones: '#/phones',
  source: (id: string) => path`#/sources/${id}`,
  pipe: (network: string, id: string) => path`#/pipes/${network}/${id}`,
  street: (name: string, place?: GeoPoint) => path`#/streets/${name}` + placeSegment(place),
  outages: '#/outages',
  nightly: '#/nightly',
  calibration: '#/calibration',
  pressures: '#/pressures',
  district: (name: string) => path`#/districts/${name}`,
};

/** The view's name, then its arguments. */
export const route = signal(segments());

addEventListener('hashchange', () => (route.value = segments()));

export function go(link: string): void {
  location.hash = link;
}

/** Reads "35.1534, 136.9668", also as a Japanese keyboard types it. */
export function parsePlace(text: string): GeoPoint | null {
  const match = /^\s*(-?\d+(?:\.\d+)?)\s*[,、\s]\s*(-?\d+(?:\.\d+)?)\s*$/.exec(text.normalize('NFKC'));
  const place = { lat: Number(match?.[1]), lon: Number(match?.[2]) };
  return Math.abs(place.lat) <= 90 && Math.abs(place.lon) <= 180 ? place : null;
}

function placeSegment(place?: GeoPoint): string {
  return place ? `/${place.lat.toFixed(6)},${place.lon.toFixed(6)}` : '';
}

function segments(): string[] {
  try {
    return location.hash.split('/').slice(1).map(valueOfSegment);
  } catch {
    return [];
  }
}
