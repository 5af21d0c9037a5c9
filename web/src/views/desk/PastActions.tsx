import type { PastAction } from '../../api/desk';
import { deskWords } from '../../text/desk';
import { time } from '../../text/format';
import { authorText } from '../../text/outages';

/** Who did what, the latest first. */
export function PastActions({ actions }: { actions: PastAction[] }) {
  const say = deskWords().past;
  if (actions.length === 0) return null;

  const rows = actions.map(({ kind, truckIds, sourceId, doneAt, doneBy }, index) => (
    <li key={index}>
      <p class="id">{say[kind](truckIds.join(', ') || deskWords().theCrew, sourceId ?? '')}</p>
      <p class="quiet small id">{time(doneAt)} · {signer(doneBy)}</p>
    </li>
  ));
  return (
    <section class="past-actions">
      <h2>{say.title}</h2>
      <ul class="rows">{rows.reverse()}</ul>
    </section>
  );
}

/** A phone's signature is "truck:NAME". */
function signer(signature: string): string {
  const phone = /^truck:(.*)$/s.exec(signature)?.[1];
  return phone === undefined ? authorText(signature) : deskWords().past.phone(phone);
}
