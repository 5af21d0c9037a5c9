// The imported streets, railways and water. They are pale, since they are only the ground for mains and sources.
import type { ExpressionSpecification, LayerSpecification, LineLayerSpecification, Map as MapLibre } from 'maplibre-gl';
import { colours } from './marks';

type Level = 'tunnel' | 'ground' | 'bridge';
type Paint = NonNullable<LineLayerSpecification['paint']>;

const tones = {
  water: '#cfe3ee',
  shore: '#b3d1e2',
  waterName: '#4d7c99',
  kerb: '#cbc6b8',
  parapet: '#8f8b82',
  mainRoad: '#fdf6dd',
  motorway: '#f6dfc4',
  path: '#b8ad99',
  railway: '#8b9097',
  siding: '#bfc2c6',
  chosen: '#ffd24d',
  streetName: '#5f5a50',
};

/** In pixels at zooms 12, 14, 16 and 19. From 16 on they are near the true widths. */
const roadWidths = {
  motorway: [1.5, 4.5, 10, 70],
  main: [1, 4.5, 11, 70],
  collector: [0.5, 3.5, 9, 56],
  street: [0, 2, 7, 44],
  service: [0, 0, 3, 24],
} as const;
const roads = Object.keys(roadWidths);

const isOf = (...classes: string[]): ExpressionSpecification => ['in', ['get', 'class'], ['literal', classes]];
const isAt = (level: Level, ...classes: string[]): ExpressionSpecification => [
  'all',
  ['==', ['get', 'level'], level],
  isOf(...classes),
];
const byZoom = (...stops: unknown[]) =>
  ['interpolate', ['exponential', 1.7], ['zoom'], ...stops] as ExpressionSpecification;

/** With that many pixels more for both edges together. From far out a street is only a hairline of their colour. */
function roadWidth(edges: number): ExpressionSpecification {
  const at = (stop: 0 | 1 | 2 | 3) => {
    const widths = Object.entries(roadWidths).map(([name, stops]) => [
      name,
      stops[stop] + (stops[stop] > 0 ? edges : edges / 3),
    ]);
    return ['match', ['get', 'class'], ...widths.flat(), 0];
  };
  return byZoom(12, at(0), 14, at(1), 16, at(2), 19, at(3));
}

function line(
  id: string,
  filter: ExpressionSpecification | false,
  paint: Paint,
  cap: 'butt' | 'round' = 'butt',
): LayerSpecification {
  return {
    id: `street-${id}`,
    type: 'line',
    source: 'streets',
    'source-layer': 'ways',
    filter,
    layout: { 'line-cap': cap, 'line-join': 'round' },
    paint,
  };
}

/** A bridge's edges are dark, and end square so as not to cut across the road that leads on to it. */
function waysAt(level: Level): LayerSpecification[] {
  const isBridge = level === 'bridge';
  const isTunnel = level === 'tunnel';
  const surface: ExpressionSpecification = [
    'match',
    ['get', 'class'],
    'motorway',
    tones.motorway,
    'main',
    tones.mainRoad,
    colours.white,
  ];
  const edge: Paint = {
    'line-color': isBridge ? tones.parapet : tones.kerb,
    'line-width': roadWidth(isBridge ? 2 : 1.5),
    ...(isTunnel && { 'line-dasharray': [0.4, 0.3] }),
  };
  const footbridges = [
    line('footbridge-edge', isAt(level, 'path'), {
      'line-color': tones.parapet,
      'line-width': byZoom(14, 1.5, 16, 4, 19, 10),
    }),
    line('footbridge', isAt(level, 'path'), {
      'line-color': colours.white,
      'line-width': byZoom(14, 0.8, 16, 2.6, 19, 8),
    }),
  ];
  const rails = isAt(level, 'railway');
  return [
    ...(isBridge ? footbridges : []),
    line(`${level}-path`, isAt(level, 'path'), {
      'line-color': tones.path,
      'line-width': byZoom(14, 0.6, 16, 1.1, 19, 2.5),
      'line-dasharray': [2.5, 1.5],
      'line-opacity': isTunnel ? 0.45 : 1,
    }),
    line(`${level}-edge`, isAt(level, ...roads), edge, level === 'ground' ? 'round' : 'butt'),
    line(
      `${level}-road`,
      isAt(level, ...roads),
      { 'line-color': isTunnel ? colours.land : surface, 'line-width': roadWidth(0) },
      'round',
    ),
    line(`${level}-siding`, isAt(level, 'siding'), {
      'line-color': tones.siding,
      'line-width': byZoom(13, 0.4, 16, 1, 19, 3),
    }),
    line(`${level}-railway`, rails, {
      'line-color': tones.railway,
      'line-width': byZoom(10, 0.7, 14, 1.6, 16, 3, 19, 6),
    }),
    {
      ...line(`${level}-sleepers`, rails, {
        'line-color': colours.white,
        'line-width': byZoom(14, 0.7, 16, 1.6, 19, 3.6),
        'line-dasharray': [6, 6],
      }),
      minzoom: 14,
    },
  ];
}

/** All that lies beneath the mains. */
export const streetLayers: LayerSpecification[] = [
  { id: 'street-credits', type: 'fill', source: 'streets', 'source-layer': 'credits', paint: { 'fill-opacity': 0 } },
  line('stream', isOf('stream', 'shore'), { 'line-color': tones.shore, 'line-width': byZoom(13, 0.7, 16, 1.5, 19, 5) }),
  line(
    'river',
    isOf('river'),
    { 'line-color': tones.water, 'line-width': byZoom(10, 1.5, 14, 4, 16, 8, 19, 50) },
    'round',
  ),
  {
    id: 'street-water',
    type: 'fill',
    source: 'streets',
    'source-layer': 'water',
    paint: { 'fill-color': tones.water },
  },
  ...waysAt('tunnel'),
  ...waysAt('ground'),
  ...waysAt('bridge'),
  line('chosen', false, { 'line-color': tones.chosen, 'line-width': byZoom(13, 5, 16, 10, 19, 44) }, 'round'),
];

/** A street's name stands beside its middle, where the main runs. */
function names(id: string, classes: string[], minzoom: number, colour: string, asideEm: number): LayerSpecification {
  return {
    id: `street-${id}-names`,
    type: 'symbol',
    source: 'streets',
    'source-layer': 'ways',
    minzoom,
    filter: ['all', ['has', 'name'], ['!=', ['get', 'level'], 'tunnel'], isOf(...classes)],
    layout: {
      'symbol-placement': 'line',
      'symbol-spacing': 220,
      'text-field': ['get', 'name'],
      'text-font': ['Noto Sans CJK JP', 'sans-serif'],
      'text-size': byZoom(14, 10.5, 17, 12, 19, 14),
      'text-offset': [0, -asideEm],
      'text-max-angle': 35,
    },
    paint: { 'text-color': colour, 'text-halo-color': colours.white, 'text-halo-width': 1.3 },
  };
}

/** Above the mains, which would strike them through. The last has the first choice of room. */
export const streetNames: LayerSpecification[] = [
  names('lesser', ['path', 'service', 'railway'], 16, tones.streetName, 0.9),
  names('water', ['river', 'stream'], 13, tones.waterName, 0),
  names('street', ['street', 'collector'], 15, tones.streetName, 0.9),
  names('main', ['main', 'motorway'], 13.5, tones.streetName, 0.9),
];

/** What must be said of the streets in view, once they have been drawn. */
export function creditsInView(gl: MapLibre): string[] {
  const features = gl.queryRenderedFeatures({ layers: ['street-credits'] });
  return [...new Set(features.map((feature) => String(feature.properties.credit)))].sort();
}
