import type { ExpressionSpecification, LayerSpecification, LineLayerSpecification, SourceSpecification, StyleSpecification, SymbolLayerSpecification } from 'maplibre-gl';
import { colours, dropBands, strokes, trustBands, type Stroke } from './marks';
import type { Layer } from './scene';
import { streetLayers, streetNames } from './streetLayers';

/** The server's tile sets, under the event that changes them. */
export const tileSets = {
  catalog: ['base', 'streets', 'outages', 'pairs', 'findings', 'trust'],
  status: ['outages'],
  nightly: ['ratings', 'pairs', 'cells', 'findings'],
};

/** The sources that the console fills itself. */
export const sceneSources = ['drop', 'lines', 'outside', 'cut-off'];

export const tileRoot = new URL('v1/tiles/', document.baseURI).href;
export const tilesOf = (set: string, query = '') => [`${tileRoot}${set}/{z}/{x}/{y}${query}`];

const findings = ['high-pressure', 'low-pressure', 'high-velocity'] as const;

/** The layers of the style that make up each of the scene's. */
export const layerIds: Record<Layer, readonly string[]> = {
  classes: ['classes'],
  verdicts: ['verdicts'],
  pairs: ['pairs'],
  cells: ['cells'],
  findings,
  trust: trustBands.map(({ name }) => `trust-${name}`),
};

const hidden = { visibility: 'none' } as const;
const isKind = (kind: string): ExpressionSpecification => ['==', ['get', 'kind'], kind];
const byZoom = (...stops: (number | ExpressionSpecification)[]) => ['interpolate', ['linear'], ['zoom'], ...stops] as ExpressionSpecification;
const byDiameter = (narrow: number, wide: number): ExpressionSpecification => ['interpolate', ['linear'], ['get', 'diameter'], 75, narrow, 400, wide];

function line(id: string, source: string, sourceLayer: string | undefined, { colour, width, dash }: Stroke, more: Partial<LineLayerSpecification> = {}): LayerSpecification {
  return {
    id,
    type: 'line',
    source,
    ...(sourceLayer && { 'source-layer': sourceLayer }),
    paint: { 'line-color': colour, 'line-width': width, ...(dash && { 'line-dasharray': dash }) },
    ...more,
  };
}

function icons(id: string, source: string, sourceLayer: string | undefined, image: string | ExpressionSpecification, more: SymbolLayerSpecification['layout'] = {}): LayerSpecification {
  const layout = { 'icon-image': image, 'icon-size': byZoom(12, 0.7, 15, 0.85, 17, 1.15), 'icon-allow-overlap': true, 'icon-ignore-placement': true, ...more };
  return { id, type: 'symbol', source, ...(sourceLayer && { 'source-layer': sourceLayer }), layout };
}

/** With no address for glyphs, MapLibre draws text in the browser's own fonts. */
function labels(id: string, sourceLayer: string, field: string, zooms: object, layout: SymbolLayerSpecification['layout']): LayerSpecification {
  return {
    id,
    type: 'symbol',
    source: 'base',
    'source-layer': sourceLayer,
    ...zooms,
    layout: { 'text-field': ['get', field], 'text-font': ['Noto Sans CJK JP', 'sans-serif'], ...layout },
    paint: { 'text-color': '#566270', 'text-halo-color': colours.land, 'text-halo-width': 1.5 },
  };
}

export function styleFor(backgroundTileUrl: string | null): StyleSpecification {
  const empty: SourceSpecification = { type: 'geojson', data: { type: 'FeatureCollection', features: [] } };
  const sources: StyleSpecification['sources'] = Object.fromEntries(sceneSources.map((source) => [source, empty]));
  for (const set of Object.values(tileSets).flat()) sources[set] = { type: 'vector', tiles: tilesOf(set), maxzoom: 14 };

  const background: LayerSpecification[] = [];
  if (backgroundTileUrl !== null) {
    sources.background = { type: 'raster', tiles: [backgroundTileUrl], tileSize: 256, maxzoom: 18 };
    background.push({ id: 'background', type: 'raster', source: 'background', paint: { 'raster-opacity': 0.5, 'raster-saturation': -0.7 } });
  }

  return {
    version: 8,
    transition: { duration: 0 },
    sources,
    layers: [
      ...background,
      ...streetLayers,
      { id: 'cells', type: 'fill', source: 'cells', 'source-layer': 'cells', layout: hidden, paint: { 'fill-pattern': ['get', 'kind'], 'fill-antialias': false } },
      ...dropBands.map((band) => line(`drop-${band.fromM}`, 'drop', undefined, band, {
        filter: ['>=', ['get', 'dropM'], band.fromM],
        layout: { 'line-cap': 'round', 'line-join': 'round' },
        paint: { 'line-color': band.colour, 'line-width': byZoom(13, band.width / 4, 16, band.width) },
      })),
      line('districts', 'base', 'districts', strokes.border),
      line('pipe', 'base', 'mains', { colour: '#ffd24d', width: 14 }, { filter: false, layout: { 'line-cap': 'round' } }),
      {
        id: 'mains',
        type: 'line',
        source: 'base',
        'source-layer': 'mains',
        paint: { 'line-color': colours.main, 'line-width': byZoom(11, byDiameter(0.5, 1.5), 14, byDiameter(0.8, 3), 18, byDiameter(2, 7)) },
      },
      line('devices', 'base', 'devices', { colour: colours.main, width: 2 }),
      ...findings.map((kind) => line(kind, 'findings', 'findings', strokes[kind], { filter: isKind(kind), layout: hidden })),
      ...trustBands.map((band, index) => line(`trust-${band.name}`, 'trust', 'trust', band, {
        filter: ['all', ['>=', ['get', 'trust'], band.from], ['<', ['get', 'trust'], trustBands[index - 1]?.from ?? 2]],
        layout: hidden,
      })),
      line('closed', 'outages', 'mains', strokes.closed),
      ...streetNames,
      line('pairs', 'pairs', 'pairs', strokes.pair, { layout: { ...hidden, 'line-cap': 'round' } }),
      ...(['route', 'hose', 'pair'] as const).map((kind) => line(kind, 'lines', undefined, strokes[kind], { filter: isKind(kind), layout: { 'line-join': 'round' } })),
      icons('valves', 'outages', 'valves', ['get', 'kind'], { 'icon-size': byZoom(14, 0.7, 17, 1.3) }),
      icons('sources', 'base', 'sources', ['get', 'kind'], { 'icon-size': byZoom(14, 0.55, 17, 1.15) }),
      icons('classes', 'ratings', 'ratings', ['get', 'class'], hidden),
      icons('verdicts', 'ratings', 'ratings', ['get', 'verdict'], hidden),
      icons('cut-off', 'cut-off', undefined, 'cut-off'),
      icons('out', 'outages', 'sources', 'out'),
      labels('ids', 'sources', 'id', { minzoom: 16 }, { 'text-size': 11, 'text-anchor': 'top', 'text-offset': [0, 0.7] }),
      labels('names', 'names', 'name', { maxzoom: 15 }, { 'text-size': 14, 'text-letter-spacing': 0.08 }),
      { id: 'veil', type: 'fill', source: 'outside', paint: { 'fill-color': colours.white, 'fill-opacity': 0.7 } },
      line('outline', 'outside', undefined, { colour: colours.ink, width: 1.25 }),
    ],
  };
}
