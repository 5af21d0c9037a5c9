// A truck's orders, and what counts as a change in them.
import { isUnchecked, type Assignment, type GeoPoint, type RelayPump } from '../api/messages';

export interface Order {
  incidentId: string;
  version: number;
  issuedAt: string;
  fire: GeoPoint;
  fireAddress: string | null;

  /** Null where the truck has no source. */
  assignment: Assignment | null;

  /** Where it has none, it may be wanted as a pump in another truck's lay. */
  relay: { pump: RelayPump; of: Assignment } | null;
  warnings: { code: string; minutes: number | null }[];
}

export interface CabView {
  truckId: string;

  /** One for each open incident that has the truck, the newest first. */
  orders: Order[];
}

export interface Change {
  incidentId: string;

  /** Absent for a new fire. */
  before?: Order;

  /** Absent where the truck has been released. */
  after?: Order;
}

/** Warnings on which a crew must act. Any other may come and go quietly. */
const urgentCodes = ['taken-unsafe', 'will-not-hold', 'open-last', 'relay-unmanned'];

export const hasWarning = (order: Order, code: string) => order.warnings.some((warning) => warning.code === code);

/** Where the truck is to stand. */
export function destination({ assignment, relay, fire }: Order): GeoPoint {
  return assignment?.location ?? relay?.pump.location ?? fire;
}

/** The first change that the crew has not yet read. */
export function firstChange(read: Order[], latest: Order[]): Change | undefined {
  const incidentIds = new Set([...latest, ...read].map((order) => order.incidentId));
  const pairs = [...incidentIds].map((incidentId) => ({
    incidentId,
    before: read.find((order) => order.incidentId === incidentId),
    after: latest.find((order) => order.incidentId === incidentId),
  }));
  return pairs.find(({ before, after }) => !before || !after || asksForMore(before, after));
}

/** A pressure drifts from version to version. A crew that was alarmed by that would soon stop looking. */
function asksForMore(before: Order, after: Order): boolean {
  const gist = ({ fire, assignment, relay }: Order) =>
    JSON.stringify([fire, assignment?.hydrantId, assignment?.flowLpm, relay?.pump.location]);
  const dangers = (order: Order) => [
    ...urgentCodes.filter((code) => hasWarning(order, code)),
    ...(order.assignment && isUnchecked(order.assignment) ? ['unchecked'] : []),
  ];
  return gist(before) !== gist(after) || dangers(after).some((danger) => !dangers(before).includes(danger));
}
