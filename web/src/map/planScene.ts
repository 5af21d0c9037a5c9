import { isUnchecked, type Plan, type RelayPump, type Truck } from '../api/messages';
import { pressure } from '../text/format';
import { supplyText } from '../text/sentences';
import { streetWords } from '../text/streets';
import { words } from '../text/words';
import type { Line, Pin, Scene } from './scene';

/** A fire with its sources, the trucks that go to them, and the sources that were refused. */
export function planScene(name: string, fire: Pin, plan: Plan, trucks: Truck[]): Scene {
  const orderOf = (truck: Truck) => plan.assignments.find((order) => order.truckId === truck.truckId);
  const relays = plan.assignments.flatMap((order) => order.relays ?? []);
  const placeOf = (truck: Truck) => (orderOf(truck) ?? relays.find((relay) => relay.truckId === truck.truckId))?.location;
  const routes = plan.assignments.flatMap((order) => order.route ?? []);
  const refused = plan.skipped.slice(0, 4);
  const say = words();
  const refusals: Partial<Record<string, string>> = { held: say.map.held, 'out-of-service': say.source.out, 'longer-lay': streetWords().longerLay };

  // With no source in range, the map looks farther out for water.
  const sources = [...plan.assignments, ...refused].map((source) => source.location);
  const around = [-0.007, 0.007].map((degrees) => ({ lat: Math.max(Math.min(fire.at.lat + degrees, 90), -90), lon: fire.at.lon + degrees }));
  return {
    focus: { name, places: sources.length > 0 ? [fire.at, ...sources, ...routes] : around },
    stranded: plan.status === 'none' && sources.length === 0 ? fire.at : undefined,
    pins: [
      fire,
      ...plan.assignments.map((order): Pin => ({
        at: order.location,
        look: isUnchecked(order) ? 'unchecked' : order.pressureM === null ? 'off-mains' : 'checked',
        title: order.truckId === null ? order.hydrantId : `${order.truckId} → ${order.hydrantId}`,
        note: supplyText(order),
        sourceId: order.hydrantId,
      })),
      ...relays.map(relayPin),
      ...plan.skipped.map((source): Pin => ({
        at: source.location,
        look: 'refused',
        title: refused.includes(source) ? source.hydrantId : undefined,
        note: refusals[source.reason] ?? say.map.refused,
        sourceId: source.hydrantId,
      })),
      ...trucks.flatMap((truck): Pin[] => (truck.location ? [{ at: truck.location, look: 'truck', title: truck.truckId }] : [])),
    ],
    lines: [
      ...plan.assignments.map((order): Line => ({ stroke: 'hose', ends: [order.location, fire.at], route: order.route })),
      ...trucks.flatMap((truck): Line[] => {
        const place = placeOf(truck);
        return truck.location && place ? [{ stroke: 'route', ends: [place, truck.location] }] : [];
      }),
    ],
  };
}

function relayPin({ truckId, location, pumpPressureM }: RelayPump): Pin {
  const say = streetWords();
  return { at: location, look: 'relay', title: truckId ? say.relayBy(truckId) : say.relay, note: truckId ? pressure(pumpPressureM) : say.unmanned };
}
