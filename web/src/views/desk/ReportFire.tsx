import { useState } from 'preact/hooks';
import { desk, parseTrucks, type NewFire } from '../../api/desk';
import { me } from '../../state/live';
import { go, links } from '../../state/route';
import { deskWords } from '../../text/desk';
import { Icon } from '../Icon';
import { ActionForm, TrucksField } from './ActionForm';

type Trial = Pick<NewFire, 'location' | 'hydrantCount' | 'flowLpm'>;

/** Turns a what-if into an incident. */
export function ReportFire({ trial }: { trial: Trial }) {
  const say = deskWords().report;

  // It is chosen as the form opens, so that a second try after a lost answer is not a second fire.
  const [incidentId, setIncidentId] = useState<string>();
  if (me.value?.role !== 'write') return null;
  if (incidentId === undefined) {
    return (
      <button class="with-icon urgent" onClick={() => setIncidentId(newIncidentId())}>
        <Icon name="fire" />
        {say.open}
      </button>
    );
  }

  const report = async (field: (name: string) => string) => {
    const address = field('address') || undefined;
    await desk.report({ ...trial, incidentId, address, trucks: parseTrucks(field('trucks')) });
    go(links.incident(incidentId));
  };
  return (
    <ActionForm
      title={say.open}
      effect={say.effect}
      confirm={say.confirm}
      act={report}
      onClose={() => setIncidentId(undefined)}
    >
      <label class="field">{say.address}<input name="address" autocomplete="off" /></label>
      <TrucksField required={false} />
    </ActionForm>
  );
}

/** Such as desk-261221-k3xq9: never one of a dispatch system's, and short enough to read out. */
function newIncidentId(): string {
  const now = new Date();
  const day = [now.getFullYear() % 100, now.getMonth() + 1, now.getDate()].map((part) => `${part}`.padStart(2, '0'));
  const letters = 'abcdefghjkmnpqrstuvwxyz23456789';
  const drawn = Array.from(crypto.getRandomValues(new Uint8Array(5)), (byte) => letters[byte % letters.length]);
  return `desk-${day.join('')}-${drawn.join('')}`;
}
