import { useState } from 'preact/hooks';
import { desk, type RejectedReport } from '../../api/desk';
import type { GeoPoint } from '../../api/messages';
import { useScene } from '../../map/scene';
import { me, rejectedReports } from '../../state/live';
import { go, links, parsePlace } from '../../state/route';
import { useAction } from '../../state/useAction';
import { deskWords } from '../../text/desk';
import { time } from '../../text/format';
import { words } from '../../text/words';
import { Icon } from '../Icon';
import { Badge, onSubmit, Title } from '../parts';
import { ActionForm, Failure } from './ActionForm';

export const nameOf = (report: RejectedReport) => report.incidentId ?? deskWords().rejected.unnamed;

/** A fire with no plan, in the list of open incidents. */
export function RejectedCard({ report }: { report: RejectedReport }) {
  const say = deskWords().rejected;
  return (
    <li class="card is-none">
      <div class="spread">
        <a class="id" href={links.rejected(report.id)}>{nameOf(report)}</a>
        <Badge status="none">{say.badge}</Badge>
      </div>
      <Particulars report={report} />
      <p class="lacking small">{say.cardHint}</p>
    </li>
  );
}

/** Shows what was wrong with a report, and lets the operator say where its fire is. */
export function RejectedView({ id, chosen }: { id: number; chosen: GeoPoint | null }) {
  const say = deskWords().rejected;
  const report = rejectedReports.value.find((one) => one.id === id);
  const place = chosen ?? report?.readable.location ?? null;
  useScene({
    focus: place ? { name: JSON.stringify(place), places: [place] } : undefined,
    pins: place ? [{ at: place, look: 'trial' }] : [],
    placeLink: report && ((clicked) => links.rejected(id, clicked)),
  });
  if (!report) return <><Title>{say.badge}</Title><p class="empty quiet">{say.settled}</p></>;

  return (
    <>
      <div>
        <Title><span class="id">{nameOf(report)}</span></Title>
        <Particulars report={report} />
      </div>
      <div class="verdict is-none" role="status">
        <Icon name="none" />
        <p><strong>{say.badge}</strong> {say.meaning}</p>
      </div>
      <section>
        <h2>{say.faults}</h2>
        <ul class="rows" lang="en">
          {report.errors.map(({ field, message }, index) => (
            <li key={index} class="id">{field && <b>{field} </b>}{message}</li>
          ))}
        </ul>
      </section>
      {me.value?.role === 'write' && <Placing id={id} place={place} isSuggested={!chosen} />}
    </>
  );
}

function Particulars({ report: { readable, rejectedAt } }: { report: RejectedReport }) {
  const trucks = readable.trucks.map((truck) => truck.truckId).join(', ');
  const parts = [readable.address, trucks, words().incidents.reported(time(rejectedAt))];
  return <p class="quiet small id">{parts.filter(Boolean).join(' · ')}</p>;
}

function Placing({ id, place, isSuggested }: { id: number; place: GeoPoint | null; isSuggested: boolean }) {
  const say = deskWords().rejected;
  const action = useAction();
  const [isDismissing, setDismissing] = useState(false);
  const [isBadPlace, setBadPlace] = useState(false);
  const written = place ? `${place.lat}, ${place.lon}` : '';

  if (isDismissing) {
    const dismiss = () => desk.dismiss(id).then(() => go(links.incidents));
    const back = () => setDismissing(false);
    return <ActionForm title={say.dismiss} effect={say.dismissal} confirm={say.dismiss} act={dismiss} onClose={back} />;
  }

  const submit = onSubmit((field) => {
    const typed = parsePlace(field('place'));
    setBadPlace(typed === null);
    if (typed) action.run(() => desk.place(id, typed).then((plan) => go(links.incident(plan.incidentId))));
  });
  return (
    <form class="switch" aria-label={say.place} onSubmit={submit}>
      <p><b>{say.place}</b></p>
      <p class="small">{place && isSuggested ? say.suggested : say.hint}</p>
      <label class="field">
        {words().whatIf.place}
        <input key={written} name="place" defaultValue={written} autocomplete="off" required />
      </label>
      {isBadPlace && <p class="problem" role="alert">{words().whatIf.badPlace}</p>}
      <Failure action={action} />
      <p class="buttons">
        <button class="primary" disabled={action.isBusy}>{say.confirm}</button>
        <button type="button" onClick={() => setDismissing(true)}>{say.dismiss}</button>
      </p>
    </form>
  );
}
