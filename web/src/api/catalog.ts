// What the routes for the search, outages and pre-plans return.
import type { GeoPoint, SourceKind } from './messages';
import type { Bounds, LinkKind, Source } from './resources';

export interface SearchMatch {
  kind: SourceKind | LinkKind | 'incident' | 'street';
  network: string | null;
  id: string;
  address: string | null;
  location: GeoPoint | null;
  exact: boolean;
  openIncident: boolean;
  reportedAt: string | null;
}

export interface SearchAnswer {
  items: SearchMatch[];
  truncated: boolean;
}

export interface Outage {
  /** Null where nothing on the map has this id. */
  kind: SourceKind | LinkKind | null;

  /** Null for a source. */
  network: string | null;
  id: string;
  address: string | null;
  location: GeoPoint | null;
  since: string;
  until: string | null;
  reason: string | null;
  changedBy: string | null;
  list: string | null;
}

export interface HydrantLoss {
  hydrantId: string;
  address: string | null;
  location: GeoPoint | null;
  cutOff: boolean;
  flowLpm: number;
  pressureBeforeM: number | null;
  pressureAfterM: number | null;
}

export interface ClosureEffects {
  solved: boolean;
  crews: { incidentId: string; truckId: string | null; taken: boolean; hydrant: HydrantLoss }[];
  hydrants: HydrantLoss[];
  untried: number;
}

export interface SourceAtDistance {
  source: Source;
  distanceM: number;
}

export interface PrePlannedCell {
  bounds: Bounds;
  sourceIds: string[];
  wanted: number;
  nearestFail: boolean;
}

export interface DistrictPrePlans {
  cells: PrePlannedCell[];
  sources: Source[];
}
