// Logged pressures on the map. The layer is added when it is first wanted, so the map's first drawing pays nothing.
import type { GeoJSONSource, Map as MapLibre } from 'maplibre-gl';
import type { Logger } from '../api/loggers';
import { count, figure, unit } from '../text/format';
import { colours } from './marks';

export const measures = ['meanM', 'lowestM', 'dailySwingM'] as const;
export type Measure = (typeof measures)[number];

export interface Dot {
  colour: string;
  radius: number;
}

const metresPerMPa = 1 / 0.00980665;
const band = (fromMPa: number, colour: string, radius: number) => ({ fromM: fromMPa * metresPerMPa, colour, radius });

/** The highest first. Mains are meant to stay between 0.15 and 0.74 MPa. */
const pressureBands = [
  band(0.74, '#5b2a91', 13),
  band(0.5, '#17508f', 11),
  band(0.4, '#3f93cf', 9),
  band(0.3, '#9bd3e4', 7.5),
  band(0.15, '#f3c14b', 6),
  band(-Infinity, colours.bad, 5),
];

const swingBands = [band(0.2, '#8c2d04', 13), band(0.1, '#e2670f', 10), band(0.05, '#fdb863', 7.5), band(-Infinity, '#fdeccb', 5.5)];

export const unknownDot: Dot = { colour: colours.white, radius: 4 };

export const bandsOf = (measure: Measure) => (measure === 'dailySwingM' ? swingBands : pressureBands);

/** In the reader's unit, without its symbol. A swing is a difference, which rounding down would flatter. */
export function reading(logger: Logger, measure: Measure): string {
  const metres = logger[measure];
  if (metres === null) return '–';

  const { perMetric, decimals } = unit('pressure');
  return measure === 'dailySwingM' ? count(metres * perMetric, decimals) : figure('pressure', metres);
}

export interface LoggerLayer {
  measure: Measure;
  dots: GeoJSON.FeatureCollection;
}

export function loggerLayer(loggers: Logger[], measure: Measure): LoggerLayer {
  const features = loggers.flatMap((logger): GeoJSON.Feature[] => {
    const [at, metres] = [logger.location, logger[measure]];
    const { colour, radius } = bandsOf(measure).find(({ fromM }) => metres !== null && metres >= fromM) ?? unknownDot;
    const properties = { colour, radius, label: reading(logger, measure) };
    return at ? [{ type: 'Feature', properties, geometry: { type: 'Point', coordinates: [at.lon, at.lat] } }] : [];
  });
  return { measure, dots: { type: 'FeatureCollection', features } };
}

export function showLoggers(gl: MapLibre, layer: LoggerLayer | undefined): void {
  const data = layer?.dots ?? { type: 'FeatureCollection', features: [] };
  const source = gl.getSource<GeoJSONSource>('loggers');
  if (source) {
    void source.setData(data);
    return;
  }

  gl.addSource('loggers', { type: 'geojson', data });
  gl.addLayer({
    id: 'loggers',
    type: 'circle',
    source: 'loggers',
    layout: { 'circle-sort-key': ['-', ['get', 'radius']] },
    paint: { 'circle-color': ['get', 'colour'], 'circle-radius': ['get', 'radius'], 'circle-stroke-color': colours.ink, 'circle-stroke-width': 1 },
  });
  gl.addLayer({
    id: 'logger-readings',
    type: 'symbol',
    source: 'loggers',
    layout: {
      'text-field': ['get', 'label'],
      'text-font': ['Noto Sans CJK JP', 'sans-serif'],
      'text-size': 12,
      'text-anchor': 'left',
      'text-radial-offset': ['/', ['+', ['get', 'radius'], 3], 12],
    },
    paint: { 'text-color': colours.ink, 'text-halo-color': colours.land, 'text-halo-width': 1.5 },
  });
}
