// The messages, as src/Contracts defines them.

export interface GeoPoint {
  lat: number;
  lon: number;
}

export type SourceKind = 'hydrant' | 'cistern' | 'well' | 'open-water';
export type PlanStatus = 'complete' | 'partial' | 'none' | 'unverified' | 'released';

export interface Truck {
  truckId: string;
  location: GeoPoint | null;
}

export interface Report {
  location: GeoPoint;
  address?: string | null;
  trucks: Truck[];
}

export interface Assignment {
  truckId: string | null;
  hydrantId: string;
  kind: SourceKind;
  location: GeoPoint;
  address?: string | null;
  flowLpm: number;

  /** Given only where the flow is less. */
  wantedFlowLpm?: number;
  taken?: boolean;
  pressureM: number | null;

  /** What the real pressure should reach 19 times in 20. Plans of earlier releases have none. */
  pressureLowM?: number | null;
  gaugePressureM?: number | null;
  distanceToFireM: number;

  /** The lengths in one line. */
  hoseCount: number;

  /** This and what follows are given only where the streets show a way. */
  hoseLayM?: number;

  /** From the source to the fire. */
  route?: GeoPoint[];

  /** Side by side: 2 for twin lines, and more for a very large flow. */
  hoseLines?: number;

  /** Absent where it is not known, and the ground is then taken to be level. */
  climbM?: number;
  pumpPressureM?: number;

  /** From the source on. Absent where one pump is enough. */
  relays?: RelayPump[];
}

export interface RelayPump {
  /** Null where no truck is spare. One that is named is also among the plan's `unassignedTruckIds`. */
  truckId: string | null;
  location: GeoPoint;
  fromSourceM: number;
  pumpPressureM: number;

  /** It may have to be a portable pump. */
  offRoad: boolean;
}

export interface BuildingSupply {
  buildingId: string;
  name?: string;
  requiredHeadM: number;
  pressureM: number;
}

export interface Skipped {
  hydrantId: string;
  reason: string;
  limitingHydrantId?: string;
  limitingIncidentId?: string;
  availableFlowLpm?: number;
  limitingJunctionId?: string;
  limitingLinkId?: string;
  building?: BuildingSupply;
  pressureM?: number;
  heldByIncidentId?: string;
  location: GeoPoint;
  distanceToFireM: number;
  hoseLayM?: number;
}

export interface Warning {
  code: string;
  message: string;
  hydrantId?: string;
  truckId?: string;
  junctionId?: string;
  otherIncidentId?: string;
  minutes?: number;
  flowLpm?: number;
  building?: BuildingSupply;
}

export interface Plan {
  version: number;
  status: PlanStatus;
  issuedAt: string;
  assignments: Assignment[];
  unassignedTruckIds: string[];
  skipped: Skipped[];
  warnings: Warning[];
  basis: {
    networks: { name: string; version: number }[];
    thresholdM: number;
    calibratedAt?: string | null;
    measuredAt?: string | null;
    lowIntakes?: { hydrantId: string; intakePressureM: number; belowModelM: number }[];
  };
}

/** A hydrant with no pressure was not checked. Other sources have none because they are not on a main. */
export function isUnchecked(source: Pick<Assignment, 'kind' | 'pressureM'>): boolean {
  return source.kind === 'hydrant' && source.pressureM === null;
}

/** Two crews may be on one source. */
export function orderKey({ truckId, hydrantId }: Assignment): string {
  return JSON.stringify([truckId, hydrantId]);
}
