// What the /v1 routes return, as far as the console reads it.
import type { FeatureCollection, LineString, MultiPolygon } from 'geojson';
import type { PastAction } from './desk';
import type { GeoPoint, Plan, Report, SourceKind } from './messages';

export interface Me {
  name: string;
  role: 'read' | 'write';
  timeZone: string;
  backgroundTileUrl: string | null;
  backgroundAttribution: string | null;
  article3: boolean;
}

/** West, south, east, north. */
export type Bounds = [number, number, number, number];

export interface Network {
  bounds: Bounds | null;
}

export interface Version {
  cause: 'reported' | 'revised' | 'reviewed' | 'unsafe' | 'closed' | 'expired';
  report: Report | null;
  plan: Plan;
}

export interface Incident extends Version {
  id: string;
  district: string | null;
  reportedAt: string;
}

export interface IncidentPage {
  items: Incident[];
  next: string | null;
}

export interface IncidentDetail extends Incident {
  versions: Version[];
  actions: PastAction[];
  blockedSourceIds: string[];
}

export type PressureDrop = FeatureCollection<LineString, { dropM: number }>;

export interface NearestSource {
  hydrantId: string;
  kind: SourceKind;
  location: GeoPoint;
  distanceToFireM: number;
  pressureM: number | null;
  holds: boolean | null;
}

export interface WhatIf {
  plan: Plan;
  nearest: { holds: boolean | null; sources: NearestSource[]; harmed: { hydrantId: string; pressureM: number | null }[] };
  pressureDrop: PressureDrop;
}

export interface Source {
  id: string;
  kind: SourceKind;
  location: GeoPoint;
  inService: boolean;
  network: string | null;
  pipeId: string | null;
  placed: boolean;
  diameterMm: number | null;
  volumeM3: number | null;
  address: string | null;
}

export interface SourcePage {
  features: { properties: Source }[];
}

export interface Change {
  usable: boolean;
  changedAt: string;
  reason: string | null;
  changedBy: string;
  until: string | null;
}

export type NfpaClass = 'AA' | 'A' | 'B' | 'C';
export type Verdict = 'pass' | 'analysis-only' | 'fail';

export interface Rating {
  hydrantId: string;
  stale: boolean;
  inService: boolean;
  flowLpm: number;
  staticPressureM: number | null;
  residualPressureM: number | null;
  residualPressureLowM: number | null;
  availableFlowLpm: number;
  nfpaClass: NfpaClass;
  article3Verdict: Verdict;
  article3Clause: number;
  badPartners: string[];
}

export interface SourceDetail {
  source: Source;
  history: Change[];
  rating: Rating | null;
  badPartners: { hydrantId: string; location: GeoPoint; pressureM: number | null; address: string | null }[];
}

export interface Curve {
  thresholdM: number;
  flowLpm: number;
  points: { flowLpm: number; pressureM: number | null }[];
  availableFlowLpm: number;
  cutOff: boolean;
}

export type LinkKind = 'pipe' | 'valve' | 'pump';

export interface Pipe {
  network: string;
  id: string;
  kind: LinkKind;
  location: GeoPoint | null;
  diameterMm: number | null;
  open: boolean;
  history: Change[];
}

export interface Worsening {
  kind: string;
  id: string | null;
  before: string | null;
  after: string;
}

export interface Summary {
  hydrants: number;
  classAa: number;
  classA: number;
  classB: number;
  classC: number;
  article3Pass: number;
  article3AnalysisOnly: number;
  article3Fail: number;
  failingPairs: number;
  cells: number;
  cellsNearestFail: number;
  cellsShort: number;
  cellsUncovered: number;
  mainsLowPressure: number;
  mainsHighPressure: number;
  mainsHighVelocity: number;
  fireFlowLpm: number | null;
  fireFlowShare: number | null;
  worse: Worsening[];
}

export interface District {
  name: string;
  population: number | null;
  outline: MultiPolygon | null;
  result: { finishedAt: string; stale: boolean; networks: { name: string; version: number }[]; summary: Summary } | null;
}

export interface DistrictDetail extends District {
  ratings: (Rating & GeoPoint)[];
}
