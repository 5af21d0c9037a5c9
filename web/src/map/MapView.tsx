import { useSignalEffect } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { SourceAtDistance } from '../api/catalog';
import type { Bounds, Me } from '../api/resources';
import { cutOff, useCutOffWatch } from '../state/cutOff';
import { changes } from '../state/live';
import { units } from '../state/preferences';
import type { Answer } from '../state/useAnswer';
import { words } from '../text/words';
import { Icon } from '../views/Icon';
import { Credits } from './Credits';
import { widened } from './extent';
import { Legend } from './Legend';
import { listenForPicks } from './picking';
import { Pins } from './Pins';
import { scene } from './scene';
import { nearestPin, Stranded, useNearestSource } from './Stranded';
import type { TownMap } from './TownMap';

const library = import('./TownMap');
const kinds = ['catalog', 'status', 'nightly'] as const;

export function MapView({ me, area }: { me: Me; area: Answer<Bounds | null> }) {
  const say = words().map;
  const container = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<TownMap | 'unavailable'>();
  const supply = useCutOffWatch();
  const { stranded } = scene.value;
  const nearest = useNearestSource(stranded);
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
      {stranded && <Stranded nearest={nearest} />}
      <div class="map-frame">
        <div class="map-canvas" ref={container} />
        {map === 'unavailable' && <p class="map-notice">{say.unavailable}</p>}
        {typeof map === 'object' && <Overlay map={map} area={area.value ?? null} supply={supply} nearest={nearest} />}
        <Credits map={map === 'unavailable' ? undefined : map} background={me.backgroundAttribution} />
      </div>
    </section>
  );
}

interface OverlayProps {
  map: TownMap;
  area: Bounds | null;
  supply: Answer<unknown>;
  nearest?: SourceAtDistance;
}

function Overlay({ map, area, supply, nearest }: OverlayProps) {
  const say = words().map;
  const { focus, stranded, pins: scenePins = [] } = scene.value;
  const far = nearest?.source;
  const pins = far ? [...scenePins, nearestPin(far)] : scenePins;
  const [tiles, setTiles] = useState<'loading' | 'drawn' | 'failed'>('loading');

  useEffect(() => listenForPicks(map), []);
  useEffect(() => map.gl.getCanvas().setAttribute('aria-label', say.label), [say]);
  useSignalEffect(() => map.setUnits(units.value));
  useSignalEffect(() => map.show(scene.value));
  useSignalEffect(() => map.showCutOff(cutOff.value));

  const overview = focus === 'all' ? widened(area, pins) : null;
  useEffect(() => {
    if (stranded && far) map.goTo([stranded, far.location]);
    else if (typeof focus === 'object') map.goTo(focus.places);
    else if (overview) map.fit(overview);
  }, [typeof focus === 'object' ? focus.name : overview?.join(), far?.id]);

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

  function retry() {
    kinds.forEach(reload);
    supply.retry();
  }

  return (
    <div class="map-overlay" aria-busy={tiles === 'loading'}>
      <Pins map={map} pins={pins} />
      <div class="map-sight" aria-hidden="true"><span>{say.keys}</span></div>
      <div class="map-buttons">
        <button title={say.zoomIn} onClick={() => map.gl.zoomIn()}><Icon name="plus" /></button>
        <button title={say.zoomOut} onClick={() => map.gl.zoomOut()}><Icon name="minus" /></button>
        {area && <button title={say.whole} onClick={() => map.fit(area)}><Icon name="frame" /></button>}
      </div>
      <Legend />
      {(tiles === 'failed' || supply.error !== undefined) && (
        <p class="map-notice">
          {say.incomplete} <button onClick={retry}>{words().frame.retry}</button>
        </p>
      )}
    </div>
  );
}
