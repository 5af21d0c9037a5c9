import { useEffect, useState } from 'preact/hooks';
import { creditsInView } from './streetLayers';
import type { TownMap } from './TownMap';

/** Whose data the map shows: the background's, and that of the streets in view. */
export function Credits({ map, background }: { map: TownMap | undefined; background: string | null }) {
  const [streets, setStreets] = useState<string[]>([]);

  useEffect(() => {
    const watch = map?.gl.on('idle', () => setStreets(creditsInView(map.gl)));
    return () => watch?.unsubscribe();
  }, [map]);

  const credits = [...new Set([...(background ? [background] : []), ...streets])];
  return credits.length > 0 ? <p class="map-credit">{credits.join(' · ')}</p> : null;
}
