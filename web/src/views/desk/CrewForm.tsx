import { useState } from 'preact/hooks';
import { desk } from '../../api/desk';
import type { Incident } from '../../api/resources';
import { deskWords } from '../../text/desk';
import { unit } from '../../text/format';
import { ActionForm } from './ActionForm';
import { knownSource, SourceField } from './SourceField';

/** Records what a crew says by radio: the source that it is on, or that it has left. */
export function CrewForm({ incident, onClose }: { incident: Incident; onClose: () => void }) {
  const say = deskWords().crew;
  const { id, plan } = incident;
  const trucks = trucksOf(incident);
  const [truckId, setTruckId] = useState('');
  const [hasLeft, setHasLeft] = useState(false);
  const ordered = plan.assignments.find((order) => order.truckId === truckId)?.hydrantId;

  async function record(field: (name: string) => string) {
    if (hasLeft) return desk.recordCrew(id, { truckId, hydrantId: null });

    const flowLpm = inMetric('flow', field('flow'));
    return desk.recordCrew(id, {
      truckId,
      hydrantId: await knownSource(field('source'), plan),
      flowLpm: flowLpm && Math.round(flowLpm),
      intakePressureM: inMetric('pressure', field('intake')),
    });
  }

  const chooseTruck = (event: Event) => setTruckId((event.currentTarget as HTMLInputElement).value.trim());
  return (
    <ActionForm title={say.open} effect={say.effect} confirm={say.confirm} act={record} onClose={onClose}>
      <label class="field">
        {say.truck}
        <input list="incident-trucks" autocomplete="off" required onInput={chooseTruck} />
        <datalist id="incident-trucks">{trucks.map((truck) => <option key={truck} value={truck} />)}</datalist>
      </label>
      {truckId !== '' && !trucks.includes(truckId) && <p class="small quiet">{say.unlisted}</p>}
      <label class="tick">
        <input type="checkbox" checked={hasLeft} onChange={() => setHasLeft(!hasLeft)} />
        {say.left}
      </label>
      {hasLeft || (
        <>
          <SourceField key={ordered} plan={plan} initial={ordered} />
          <div class="pair">
            <label class="field">
              {say.flow(unit('flow').symbol)}
              <input name="flow" type="number" min="0" placeholder={say.asOrdered} />
            </label>
            <label class="field">
              {say.intake(unit('pressure').symbol)}
              <input name="intake" type="number" step="any" placeholder={say.optional} />
            </label>
          </div>
        </>
      )}
    </ActionForm>
  );
}

/** Those that the report lists, and any that turned up and took a source. */
function trucksOf({ report, plan }: Incident): string[] {
  const listed = report?.trucks.map((truck) => truck.truckId) ?? [];
  return [...new Set([...listed, ...plan.assignments.flatMap((order) => order.truckId ?? [])])];
}

function inMetric(quantity: 'flow' | 'pressure', typed: string): number | undefined {
  return typed === '' ? undefined : Number(typed) / unit(quantity).perMetric;
}
