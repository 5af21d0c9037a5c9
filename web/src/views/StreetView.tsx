import type { GeoPoint } from '../api/messages';
import { useScene, type Pin } from '../map/scene';
import { streetWords } from '../text/streets';
import { Title } from './parts';

/** A street that was searched for, marked on the map. */
export function StreetView({ name, place }: { name: string; place: GeoPoint | null }) {
  const say = streetWords();
  const pins: Pin[] = place ? [{ at: place, look: 'chosen', title: name }] : [];
  useScene({
    street: name,
    pins,
    focus: place ? { name: `street ${place.lat},${place.lon}`, places: [place] } : undefined,
  });

  return (
    <>
      <div>
        <Title>{name}</Title>
        <p class="quiet small">{say.street}</p>
      </div>
      <p class="quiet">{say.tryFire}</p>
    </>
  );
}
