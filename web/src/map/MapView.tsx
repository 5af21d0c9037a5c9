import { useSignalEffect } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Bounds, Me } from '../api/resources';
import { changes } from '../state/live';
import { units } from '../state/preferences';
import { useAnswer } from '../state/useAnswer';
import { words } from '../text/words';
import { Icon } from '../views/Icon';
import { Credits } from './Credits';
import { wholeArea, widened } from './extent';
import { Legend } from './Legend';
import { listenForPicks } from './picking';
import { Pins } from './Pins';
import { scene } from './scene';
import type { TownMap } from './TownMap';

const library = import('./TownMap');
const kinds = ['catalog', 'status', 'nightly'] as const;

export function MapView({ me }: { me: Me }) {
  const say = words().map;
  const container = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<TownMap | 'unavailable'>();
  const area = useAnswer(wholeArea, [changes.catalog.value]);
  const canStart = area.value !== undefined || area.error !== undefined;

  useEffect(() => {
    if (!canStart) return undefined;
    const opening = library.then(async ({ TownMap }) => {
      if (!container.current) return undefined;
      const opened = new TownMap(container.current, me.backgroundTileUrl, widened(area.value ?? null, scene.peek().pins ?? []));
      await opened.ready;
      return opened;
    });
    opening.then(setMap, () => setMap('unavailable'));
    return () => void opening.then((opened) => opened?.gl.remove(), () => undefined);
  }, [canStart]);

  return (
    <section class="map">
      <div class="map-canvas" ref={container} />
      {map === 'unavailable' ? <p class="map-notice">{say.unavailable}</p> : map && <Overlay map={map} area={area.value ?? null} />}
      <Credits map={map === 'unavailable' ? undefined : map} background={me.backgroundAttribution} />
    </section>
  );
}

function Overlay({ map, area }: { map: TownMap; area: Bounds | null }) {
  const say = words().map;
  const { focus, pins = [] } = scene.value;
  const [tiles, setTiles] = useState<'loading' | 'drawn' | 'failed'>('loading');

  useEffect(() => listenForPicks(map), []);
  useEffect(() => map.gl.getCanvas().setAttribute('aria-label', say.label), [say]);
  useSignalEffect(() => map.setUnits(units.value));
  useSignalEffect(() => map.show(scene.value));

  const overview = focus === 'all' ? widened(area, pins) : null;
  useEffect(() => {
    if (typeof focus === 'object') map.goTo(focus.places);
    else if (overview) map.fit(overview);
  }, [typeof focus === 'object' ? focus.name : overview?.join()]);

  useEffect(() => {
    const settle = (state: typeof tiles) => setTiles((last) => (last === 'failed' ? last : state));
    map.gl.on('movestart', () => settle('loading'));
    map.gl.on('dataloading', () => settle('loading'));
    map.gl.on('idle', () => settle('drawn'));
    map.onFailure(() => settle('failed'));
    const stops = kinds.map((change) => {
      const seen = changes[change].peek();
      return changes[change].subscribe((count) => count > seen && reload(change));
    });
    return () => stops.forEach((stop) => stop());
  }, []);

  function reload(change: keyof typeof changes) {
    if (change === 'catalog') setTiles('loading');
    map.reload(change);
  }

  return (
    <div class="map-overlay" aria-busy={tiles === 'loading'}>
      <Pins map={map} />
      <div class="map-sight" aria-hidden="true"><span>{say.keys}</span></div>
      <div class="map-buttons">
        <button title={say.zoomIn} onClick={() => map.gl.zoomIn()}><Icon name="plus" /></button>
        <button title={say.zoomOut} onClick={() => map.gl.zoomOut()}><Icon name="minus" /></button>
        {area && <button title={say.whole} onClick={() => map.fit(area)}><Icon name="frame" /></button>}
      </div>
      <Legend />
      {tiles === 'failed' && (
        <p class="map-notice">
          {say.incomplete} <button onClick={() => kinds.forEach(reload)}>{words().frame.retry}</button>
        </p>
      )}
    </div>
  );
}
