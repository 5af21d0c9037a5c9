import { find, path } from '../../api/client';
import type { Plan } from '../../api/messages';
import { deskWords } from '../../text/desk';
import { distance } from '../../text/format';
import { Mistake } from './ActionForm';

/** Takes any source's id, and suggests those that the plan names. */
export function SourceField({ plan, initial }: { plan: Plan; initial?: string }) {
  const assigned = plan.assignments.map(({ hydrantId, truckId, address }) => ({
    hydrantId,
    label: [truckId, address].filter(Boolean).join(' · '),
  }));
  const skipped = plan.skipped.map(({ hydrantId, distanceToFireM }) => ({
    hydrantId,
    label: distance(distanceToFireM),
  }));
  return (
    <label class="field">
      {deskWords().source}
      <input name="source" list="incident-sources" autocomplete="off" defaultValue={initial} required />
      <datalist id="incident-sources">
        {[...assigned, ...skipped].map(({ hydrantId, label }, index) => (
          <option key={index} value={hydrantId} label={label} />
        ))}
      </datalist>
    </label>
  );
}

/** The id of the source that was meant. The server would keep a slip, and count no draw for it. */
export async function knownSource(typed: string, plan: Plan): Promise<string> {
  const folded = (id: string) => id.normalize('NFKC').toUpperCase();
  const inPlan = [...plan.assignments, ...plan.skipped].map((source) => source.hydrantId);
  const alike = inPlan.filter((id) => folded(id) === folded(typed));
  for (const id of new Set([typed, ...alike, folded(typed)])) {
    if (await find(path`sources/${id}`)) return id;
  }

  throw new Mistake(deskWords().noSuchSource(typed));
}
