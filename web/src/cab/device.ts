// What the page asks of the phone itself. Each is a help, and the page works without any.
import { signal } from '@preact/signals';
import type { GeoPoint } from '../api/messages';
import { play } from '../state/sound';

const alarmEveryMs = 3000;

/** Where the phone is. It never leaves the phone. */
export const position = signal<GeoPoint | null>(null);

/** A page that is not on the screen hears of no change. A browser lets the screen sleep whenever the page is hidden. */
export function keepScreenOn(): void {
  const ask = () => {
    if ('wakeLock' in navigator && !document.hidden) navigator.wakeLock.request().catch(() => undefined);
  };
  ask();
  addEventListener('visibilitychange', ask);
}

/** Until the returned function is called. */
export function followPosition(): () => void {
  const watch = navigator.geolocation.watchPosition(
    ({ coords }) => (position.value = { lat: coords.latitude, lon: coords.longitude }),
    () => (position.value = null),
    { enableHighAccuracy: true },
  );
  return () => navigator.geolocation.clearWatch(watch);
}

/** Sounds and vibrates until the returned function is called. */
export function alarm(): () => void {
  const ring = () => {
    play('change');
    if ('vibrate' in navigator && navigator.userActivation.hasBeenActive) navigator.vibrate([400, 200, 400]);
  };
  ring();
  const again = setInterval(ring, alarmEveryMs);
  return () => clearInterval(again);
}

/** Opens the phone's own navigation. */
export function navigationLink({ lat, lon }: GeoPoint): string {
  const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  return isApple ? `maps://?daddr=${lat},${lon}&dirflg=d` : `geo:${lat},${lon}?q=${lat},${lon}`;
}
