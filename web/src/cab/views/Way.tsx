import { useEffect } from 'preact/hooks';
import { path } from '../../api/client';
import { distance } from '../../text/format';
import { Icon } from '../../views/Icon';
import { followPosition, navigationLink, position } from '../device';
import { kept } from '../kept';
import { heardAt, request } from '../link';
import { destination, type Order } from '../orders';
import { octant, offset } from '../plane';
import { cabWords } from '../words';
import { Sketch, type Streets } from './Sketch';

/** Those last fetched, with what they were fetched for. */
const streets = kept<(Streets & { subject: string }) | null>('streets', null);

/** The way there: the phone's own navigation for the drive, and a sketch for the last streets and the hose. */
export function Way({ order }: { order: Order }) {
  const say = cabWords();
  const target = destination(order);
  const subject = JSON.stringify([order.incidentId, order.fire, target]);
  const hasStreets = streets.value?.subject === subject;
  useEffect(followPosition, []);

  // After a failure it asks again whenever the worker has been heard.
  useEffect(() => {
    if (hasStreets) return;

    const keep = (found: Streets) => (streets.value = { ...found, subject });
    request<Streets>(path`/incidents/${order.incidentId}/streets`).then(keep, () => undefined);
  }, [subject, hasStreets, heardAt.value]);

  const away = position.value && offset(position.value, target);
  return (
    <section class="way" aria-label={say.way}>
      <Sketch order={order} streets={hasStreets ? streets.value : null} />
      <a class="navigate" href={navigationLink(target)}>
        <Icon name="arrow" />
        {say.navigate}
        {away && <span>{say.away(distance(Math.hypot(away.x, away.y)), octant(away))}</span>}
      </a>
    </section>
  );
}
