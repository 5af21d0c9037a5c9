import { ask } from '../api/client';
import type { Bounds, Network, SourcePage } from '../api/resources';
import { boundsOf } from './scene';

/** Where the networks are; or, with none, the sources. Null while nothing has been imported. */
export async function wholeArea(): Promise<Bounds | null> {
  const networks = await ask<Network[]>('networks');
  let places = networks.flatMap(({ bounds }) => (bounds ? [{ lon: bounds[0], lat: bounds[1] }, { lon: bounds[2], lat: bounds[3] }] : []));
  if (places.length === 0) places = (await ask<SourcePage>('sources')).features.map((feature) => feature.properties.location);
  return places.length > 0 ? boundsOf(places) : null;
}
