import { ask } from '../api/client';
import type { Bounds, Network, SourcePage } from '../api/resources';
import { boundsOf, type Pin } from './scene';

const nearDegrees = 0.25;

const cornersOf = (bounds: Bounds | null) => (bounds ? [{ lon: bounds[0], lat: bounds[1] }, { lon: bounds[2], lat: bounds[3] }] : []);

/** Where the networks are; or, with none, the sources. Null while nothing has been imported. */
export async function wholeArea(): Promise<Bounds | null> {
  const networks = await ask<Network[]>('networks');
  let places = networks.flatMap(({ bounds }) => cornersOf(bounds));
  if (places.length === 0) places = (await ask<SourcePage>('sources')).features.map((feature) => feature.properties.location);
  return places.length > 0 ? boundsOf(places) : null;
}

/** The area with the pins near it. One wrong position must not send the map out to the whole globe. */
export function widened(area: Bounds | null, pins: Pin[]): Bounds | null {
  const [west, south, east, north] = area ?? [-180, -90, 180, 90];
  const near = pins.map((pin) => pin.at).filter(({ lon, lat }) => Math.max(west - lon, lon - east, south - lat, lat - north) < nearDegrees);
  return area || near.length > 0 ? boundsOf([...cornersOf(area), ...near]) : null;
}
