// What the desk's routes return, and the requests with which an operator acts on a fire.
import { ask, path, send } from './client';
import type { GeoPoint, Plan, Truck } from './messages';

/** A crew must move or draw less, and nobody has acknowledged that yet. */
export interface Notice {
  id: number;
  incidentId: string;
  kind: 'move' | 'move-relay' | 'lower-flow';
  truckId: string | null;
  sourceId: string;
  raisedAt: string;
}

export interface RejectedReport {
  id: number;
  incidentId: string | null;
  rejectedAt: string;
  readable: { location: GeoPoint | null; address: string | null; trucks: Truck[] };
  errors: { field?: string; message: string }[];
}

export type ActionKind =
  | 'reported'
  | 'placed'
  | 'trucks-added'
  | 'truck-stood-down'
  | 'source-taken'
  | 'source-left'
  | 'source-blocked'
  | 'source-unblocked'
  | 'move-acknowledged'
  | 'lower-flow-acknowledged'
  | 'closed';

export interface PastAction {
  kind: ActionKind;
  truckIds: string[];
  sourceId: string | null;
  doneAt: string;
  doneBy: string;
}

export interface TruckKey {
  name: string;
  truckId: string;
  createdBy: string;
  enrolledAt: string | null;
}

export interface EnrolmentCode {
  name: string;
  code: string;
  expiresAt: string;
}

export interface NewFire {
  incidentId: string;
  location: GeoPoint;
  address?: string;
  trucks: { truckId: string }[];
  hydrantCount?: number;
  flowLpm?: number;
}

export interface CrewWord {
  truckId: string;
  hydrantId: string | null;
  flowLpm?: number;
  intakePressureM?: number;
}

type Answered = Plan & { incidentId: string };

export const desk = {
  report: (fire: NewFire) => ask<Answered>('incidents', fire),
  addTrucks: (id: string, trucks: NewFire['trucks'], asRelays: boolean) =>
    send('POST', path`incidents/${id}/trucks`, { trucks, asRelays }),
  standDown: (id: string, truckId: string) => send('DELETE', path`incidents/${id}/trucks/${truckId}`),
  recordCrew: (id: string, word: CrewWord) => send('POST', path`incidents/${id}/taken`, word),
  setBlocked: (id: string, hydrantId: string, blocked: boolean) =>
    send('POST', path`incidents/${id}/blocked`, { hydrantId, blocked }),
  close: (id: string) => send('POST', path`incidents/${id}/close`),
  acknowledge: (notice: Notice) => send('POST', path`notices/${notice.id}/acknowledge`),
  place: (id: number, location: GeoPoint) => ask<Answered>(path`rejected-reports/${id}/place`, { location }),
  dismiss: (id: number) => send('POST', path`rejected-reports/${id}/dismiss`),
  enrol: (truckId: string) => ask<EnrolmentCode>('truck-keys', { truckId }),
  revoke: (name: string) => send('DELETE', path`truck-keys/${name}`),
};

/** Reads "pump-1, pump-2", also with a Japanese comma. */
export function parseTrucks(text: string): NewFire['trucks'] {
  const ids = text.split(/[,、，]/).map((id) => id.trim());
  return [...new Set(ids)].filter(Boolean).map((truckId) => ({ truckId }));
}
