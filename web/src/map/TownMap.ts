// All that runs MapLibre is reached from here. It is loaded apart, so that the lists do not wait for it.
import { prewarm, ScaleControl, setWorkerUrl, type GeoJSONSource, type MapOptions, type PointLike, type VectorTileSource } from 'maplibre-gl';
import { authorization } from '../api/client';
import type { GeoPoint } from '../api/messages';
import type { Bounds, Source } from '../api/resources';
import { FrugalMap } from './FrugalMap';
import { showLoggers } from './loggers';
import { paint, pixelRatio, shapes, type ShapeName } from './marks';
import { boundsOf, linesAsFeatures, outside, type Scene } from './scene';
import { layerIds, sceneSources, styleFor, tileRoot, tileSets, tilesOf } from './style';

declare const MAP_WORKER_URL: string;
setWorkerUrl(new URL(MAP_WORKER_URL, document.baseURI).href);

// The worker takes longer to start than anything else, so it does not wait for a map.
prewarm();

const closestZoom = 17.5;
const margin = 40;

export type Picked = { source: string } | { network: string; pipe: string; isValve: boolean } | null;

export class TownMap {
  readonly gl: FrugalMap;

  /** Resolves when the map can take a scene. */
  readonly ready: Promise<unknown>;

  private readonly scale = new ScaleControl();
  private shown: Scene = {};
  private readonly outdated = new Set<string>();
  private reloads = 0;

  /** Throws where there is no WebGL. */
  constructor(container: HTMLElement, backgroundTileUrl: string | null, bounds: Bounds | null, options: Partial<MapOptions> = {}) {
    this.gl = new FrugalMap({
      container,
      style: styleFor(backgroundTileUrl),
      ...(bounds && { bounds, fitBoundsOptions: { padding: margin, maxZoom: closestZoom } }),
      maxZoom: 19.5,
      maxPitch: 0,
      dragRotate: false,
      doubleClickZoom: false,
      renderWorldCopies: false,
      attributionControl: false,
      validateStyle: false,
      fadeDuration: 0,

      // The key is for our own tiles, never for the background's.
      transformRequest: (url) => ({ url, headers: url.startsWith(tileRoot) ? authorization() : {} }),
      ...options,
    });
    this.gl.touchZoomRotate.disableRotation();
    this.gl.keyboard.disableRotation();
    this.gl.addControl(this.scale, 'bottom-right');
    this.gl.on('render', () => this.reloadOutdated());
    this.ready = this.gl.once('style.load').then(() => {
      for (const name of Object.keys(shapes) as ShapeName[]) this.gl.addImage(name, paint(name), { pixelRatio });
      for (const source of sceneSources) this.fill(source, null);
    });
  }

  show(scene: Scene): void {
    const { gl, shown } = this;
    if (scene.drop !== shown.drop) this.fill('drop', scene.drop);
    if (scene.outline !== shown.outline) this.fill('outside', scene.outline && outside(scene.outline));
    if (JSON.stringify(scene.lines) !== JSON.stringify(shown.lines)) this.fill('lines', scene.lines && linesAsFeatures(scene.lines));
    if (scene.loggers !== shown.loggers) showLoggers(gl, scene.loggers);

    gl.setFilter('pipe', scene.pipe ? ['all', ['==', ['get', 'network'], scene.pipe.network], ['==', ['get', 'id'], scene.pipe.id]] : false);
    gl.setFilter('street-chosen', scene.street === undefined ? false : ['==', ['get', 'name'], scene.street]);
    for (const [layer, ids] of Object.entries(layerIds)) {
      for (const id of ids) gl.setLayoutProperty(id, 'visibility', layer === scene.layer ? 'visible' : 'none');
    }

    // A pin names its own source.
    const pinned = scene.pins?.flatMap((pin) => (pin.title === undefined ? [] : (pin.sourceId ?? []))) ?? [];
    gl.setFilter('ids', ['!', ['in', ['get', 'id'], ['literal', pinned]]]);
    this.shown = scene;
  }

  showCutOff(hydrants: Source[]): void {
    const coordinates = hydrants.map(({ location }) => [location.lon, location.lat]);
    this.fill('cut-off', coordinates.length > 0 ? { type: 'MultiPoint', coordinates } : null);
  }

  /** A source with nothing to show is hidden, since even its empty tiles cost every frame something. */
  private fill(source: string, data: GeoJSON.GeoJSON | null | undefined): void {
    const { gl } = this;
    void gl.getSource<GeoJSONSource>(source)?.setData(data ?? linesAsFeatures([]));
    for (const id of gl.getLayersOrder().filter((layer) => gl.getLayer(layer)?.source === source)) {
      gl.setLayoutProperty(id, 'visibility', data ? 'visible' : 'none');
    }
  }

  /** Leaves room around the places for their labels, and stays still if they are in good view already. */
  goTo(places: GeoPoint[]): void {
    const gl = this.gl.resize();
    const { clientWidth: width, clientHeight: height } = gl.getContainer();
    const [across, down] = [Math.min(0.25 * width, 240), Math.min(0.22 * height, 160)];
    const maxZoom = places.length === 1 ? Math.max(gl.getZoom(), 16) : closestZoom;
    const camera = gl.cameraForBounds(boundsOf(places), { padding: { left: across, right: across, top: down, bottom: down }, maxZoom });
    const inView = places.map(({ lon, lat }) => gl.project([lon, lat])).every(({ x, y }) => Math.min(x, y, width - x, height - y) > margin);
    if (!camera || (inView && (camera.zoom ?? 0) - gl.getZoom() < 1)) return;

    gl.easeTo({ ...camera, duration: inView ? 300 : 0 });
  }

  fit(bounds: Bounds): void {
    const padding = Math.min(margin, this.gl.getContainer().clientHeight / 20);
    this.gl.fitBounds(bounds, { padding, maxZoom: closestZoom, animate: false });
  }

  /** The source or valve nearest a point on the screen, within `reach` pixels; or else a main right under it. */
  pick({ x, y }: { x: number; y: number }, reach: number): Picked {
    const around = (pixels: number, layers: string[]) => {
      const box: [PointLike, PointLike] = [[x - pixels, y - pixels], [x + pixels, y + pixels]];
      return this.gl.queryRenderedFeatures(box, { layers }).filter((feature) => 'id' in feature.properties);
    };
    const pixelsTo = ({ geometry }: GeoJSON.Feature) => {
      const point = this.gl.project((geometry as GeoJSON.Point).coordinates as [number, number]);
      return Math.hypot(point.x - x, point.y - y);
    };

    // From farther out, sources and mains would leave no bare ground to click for a what-if.
    const isClose = this.gl.getZoom() >= 15;
    const marks = around(isClose ? reach : 0, ['sources', 'out', 'valves']);
    const [mark] = marks.sort((one, other) => pixelsTo(one) - pixelsTo(other));
    const picked = mark ?? around(reach / 4, isClose ? ['closed', 'mains', 'devices'] : ['closed'])[0];
    if (!picked) return null;

    const { id, network } = picked.properties as { id: string; network?: string };
    return network === undefined ? { source: id } : { network, pipe: id, isValve: picked === mark };
  }

  reload(change: keyof typeof tileSets): void {
    for (const set of tileSets[change]) this.outdated.add(set);
    this.reloadOutdated();
  }

  /**
   * MapLibre does not fetch a tile again that is still on its way, so a set waits its turn. And it keeps what it has
   * cut from a tile for street zooms under that tile's address, so each reload has an address of its own.
   */
  private reloadOutdated(): void {
    for (const set of this.outdated) {
      if (!this.gl.isSourceLoaded(set)) continue;
      this.outdated.delete(set);
      this.gl.getSource<VectorTileSource>(set)?.setTiles(tilesOf(set, `?reload=${++this.reloads}`));
    }
  }

  /** The background is optional, so its failures are not reported. */
  onFailure(report: (error: Error) => void): void {
    this.gl.on('error', (event) => {
      if (!('sourceId' in event && event.sourceId === 'background')) report(new Error(event.error.message));
    });
  }

  setUnits(units: 'metric' | 'us'): void {
    this.scale.setUnit(units === 'us' ? 'imperial' : 'metric');
  }
}
