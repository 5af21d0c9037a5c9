import { signal } from '@preact/signals';
import type { FeatureCollection, LineString, MultiPolygon, Polygon } from 'geojson';
import { useEffect } from 'preact/hooks';
import type { GeoPoint, PlanStatus } from '../api/messages';
import type { Bounds, PressureDrop } from '../api/resources';
import type { LoggerLayer } from './loggers';

export const nightlyLayers = ['classes', 'verdicts', 'pairs', 'cells', 'findings'] as const;
export type NightlyLayer = (typeof nightlyLayers)[number];

/** One at a time lies over the mains. */
export type Layer = NightlyLayer | 'trust';

export interface Pin {
  at: GeoPoint;
  look: 'fire' | 'trial' | 'checked' | 'off-mains' | 'unchecked' | 'refused' | 'truck' | 'relay' | 'chosen' | 'suspect' | 'to-test';

  /** Shown in the mark. */
  rank?: number;
  title?: string;
  note?: string;
  status?: PlanStatus;

  /** What a click opens. */
  sourceId?: string;
  incidentId?: string;
  link?: string;
}

export interface Line {
  stroke: 'hose' | 'route' | 'pair';
  ends: [GeoPoint, GeoPoint];

  /** Its whole way, where that is not straight. */
  route?: GeoPoint[];
}

/** What the open view wants on the map. */
export interface Scene {
  /** The map goes to these places when the name changes; or shows the whole area, with the pins around it. */
  focus?: { name: string; places: GeoPoint[] } | 'all';

  /** The most important first, since they get the first choice of room for a label. */
  pins?: Pin[];
  lines?: Line[];
  drop?: PressureDrop;
  pipe?: { network: string; id: string };

  /** The name of a street to mark. */
  street?: string;
  outline?: MultiPolygon | null;
  layer?: Layer;
  loggers?: LoggerLayer;

  /** Where a click leads, whatever is under it, while the view is asking for a place. */
  placeLink?: (place: GeoPoint) => string;

  /** A fire with no source in reach, for which the map says how far the nearest is. */
  stranded?: GeoPoint;
}

export const scene = signal<Scene>({});

export function useScene(wanted: Scene): void {
  useEffect(() => {
    scene.value = wanted;
  });
}

export function linesAsFeatures(lines: Line[]): FeatureCollection<LineString> {
  return {
    type: 'FeatureCollection',
    features: lines.map(({ stroke, ends, route }) => ({
      type: 'Feature',
      properties: { kind: stroke },
      geometry: { type: 'LineString', coordinates: (route ?? ends).map(({ lon, lat }) => [lon, lat]) },
    })),
  };
}

/** The world, with a hole for each part of the area. */
export function outside({ coordinates }: MultiPolygon): Polygon {
  const world = [[-180, -85], [180, -85], [180, 85], [-180, 85], [-180, -85]];
  return { type: 'Polygon', coordinates: [world, ...coordinates.map(([shell = []]) => shell)] };
}

export function boundsOf(places: GeoPoint[]): Bounds {
  return places.reduce<Bounds>(
    ([west, south, east, north], { lon, lat }) => [Math.min(west, lon), Math.min(south, lat), Math.max(east, lon), Math.max(north, lat)],
    [180, 90, -180, -90],
  );
}
