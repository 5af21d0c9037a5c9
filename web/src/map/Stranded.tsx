// A fire with no source in reach would otherwise stand alone on an empty map.
import type { SourceAtDistance } from '../api/catalog';
import { find } from '../api/client';
import type { GeoPoint } from '../api/messages';
import type { Source } from '../api/resources';
import { changes } from '../state/live';
import { useAnswer } from '../state/useAnswer';
import { longDistance } from '../text/format';
import { words } from '../text/words';
import { Note } from '../views/parts';
import type { Pin } from './scene';

export function useNearestSource(fire: GeoPoint | undefined): SourceAtDistance | undefined {
  const route = fire && `nearest-source?lat=${fire.lat.toFixed(6)}&lon=${fire.lon.toFixed(6)}`;
  const { value } = useAnswer(
    async () => ({ route, nearest: route === undefined ? null : await find<SourceAtDistance>(route) }),
    [route, changes.catalog.value, changes.status.value],
  );

  // The last answer stays until the next has come, and may be another fire's.
  return value?.route === route ? (value?.nearest ?? undefined) : undefined;
}

export function nearestPin({ id, location }: Source): Pin {
  return { at: location, look: 'chosen', title: id, note: words().map.nearest, sourceId: id };
}

export function Stranded({ nearest }: { nearest?: SourceAtDistance }) {
  const say = words().map;
  const name = ({ id, address }: Source) => (address ? `${id} (${address})` : id);
  return (
    <Note>
      <b>{say.stranded}</b> {nearest && say.nearestIs(name(nearest.source), longDistance(nearest.distanceM))}
    </Note>
  );
}
