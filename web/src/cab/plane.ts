// A flat picture of a few streets.
import type { GeoPoint } from '../api/messages';

export interface Point {
  x: number;
  y: number;
}

const metresInDegree = 111_200;

/** Metres east and south of an origin, as a picture counts them. */
export function offset(origin: GeoPoint, place: GeoPoint): Point {
  const eastDegrees = ((place.lon - origin.lon + 540) % 360) - 180;
  return {
    x: eastDegrees * metresInDegree * Math.cos((origin.lat * Math.PI) / 180),
    y: (origin.lat - place.lat) * metresInDegree,
  };
}

export const length = (from: Point, to: Point) => Math.hypot(to.x - from.x, to.y - from.y);

/** Which eighth of the compass an offset points to, from 0 for north. */
export function octant({ x, y }: Point): number {
  return Math.round((Math.atan2(x, -y) / Math.PI) * 4 + 8) % 8;
}

export interface Frame {
  width: number;
  height: number;
  pixelsPerMetre: number;
  project: (place: GeoPoint) => Point;
}

/** A picture that holds all these places, with a margin for their marks. */
export function frameAround(places: [GeoPoint, ...GeoPoint[]], width: number, height: number): Frame {
  const margin = 34;
  const mostPixelsPerMetre = 1.8;
  const [origin] = places;
  const offsets = places.map((place) => offset(origin, place));
  const [xs, ys] = [offsets.map(({ x }) => x), offsets.map(({ y }) => y)];
  const middle = (values: number[]) => (Math.min(...values) + Math.max(...values)) / 2;
  const span = (values: number[]) => Math.max(...values) - Math.min(...values);
  const centre = { x: middle(xs), y: middle(ys) };
  const pixelsPerMetre = Math.min(
    (width - 2 * margin) / span(xs),
    (height - 2 * margin) / span(ys),
    mostPixelsPerMetre,
  );

  function project(place: GeoPoint): Point {
    const { x, y } = offset(origin, place);
    return { x: width / 2 + (x - centre.x) * pixelsPerMetre, y: height / 2 + (y - centre.y) * pixelsPerMetre };
  }

  return { width, height, pixelsPerMetre, project };
}

export function isInside({ width, height }: Frame, { x, y }: Point, margin = 0): boolean {
  return Math.min(x, y, width - x, height - y) >= margin;
}
