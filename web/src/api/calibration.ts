// Flow tests, and what a calibration made of them.
import type { GeoPoint } from './messages';

export type TestVerdict = 'trusted' | 'distrusted' | 'unusable';

export interface HydrantTest {
  testedAt: string | null;

  /** Null for a crew's reading at a fire. */
  staticM: number | null;
  residualM: number;
  flowLpm: number;
  flowHydrantId: string | null;
  verdict: TestVerdict | null;
}

export interface Reading {
  measuredM: number;
  beforeM: number | null;
  afterM: number | null;
}

export interface ReportedTest {
  hydrantId: string;
  address?: string;
  static: Reading | null;
  residual: Reading;
  verdict: TestVerdict;
  location: GeoPoint | null;
}

export interface SuspectValve {
  linkId: string;
  chance: number;
  seems: 'shut' | 'throttled';
  fitted: boolean;
  location: GeoPoint | null;
}

export interface Calibration {
  network: string;
  version: number;
  calibratedAt: string;
  heldOut: { readings: number; before: { meanM: number }; after: { meanM: number } } | null;
  tests: ReportedTest[];
  loggers: { site: string; beforeM: number | null; afterM: number | null }[];
  suspects: SuspectValve[];
  testNext: { hydrantId: string; address?: string; gain: number; location: GeoPoint | null }[];
}
