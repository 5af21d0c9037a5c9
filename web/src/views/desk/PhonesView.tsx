import { useEffect, useState } from 'preact/hooks';
import { encode } from 'uqr';
import { ask } from '../../api/client';
import { desk, type EnrolmentCode, type TruckKey } from '../../api/desk';
import { useScene } from '../../map/scene';
import { me } from '../../state/live';
import { useAction } from '../../state/useAction';
import { useAnswer } from '../../state/useAnswer';
import { deskWords } from '../../text/desk';
import { dateAndTime, time } from '../../text/format';
import { authorText } from '../../text/outages';
import { Note, onSubmit, Pending, Title } from '../parts';
import { ActionForm, Failure } from './ActionForm';

const lookMs = 2000;

/** Enrols the trucks' phones, and lists them. */
export function PhonesView() {
  const say = deskWords().phones;
  const [offer, setOffer] = useState<EnrolmentCode>();
  const [looks, setLooks] = useState(0);
  const lookAgain = () => setLooks((count) => count + 1);
  const keys = useAnswer(() => ask<TruckKey[]>('truck-keys'), [looks, offer]);
  const enrolled = keys.value?.filter((key) => key.enrolledAt !== null);
  const shown = enrolled?.some((key) => key.name === offer?.name) ? undefined : offer;
  useScene({});

  // The code leaves the screen as soon as a phone has used it.
  useEffect(() => {
    const watch = shown && setInterval(lookAgain, lookMs);
    return () => clearInterval(watch);
  }, [shown]);

  return (
    <>
      <div>
        <Title>{say.title}</Title>
        <p class="quiet small">{say.lead}</p>
      </div>
      {me.value?.role === 'write' && <Enrol onOffer={setOffer} />}
      {shown && <Offer offer={shown} />}
      <Pending answer={keys} />
      {enrolled?.length === 0 && !shown && <p class="empty quiet">{say.none}</p>}
      <ul class="rows">
        {enrolled?.map((key) => (
          <Phone key={key.name} phone={key} onChange={lookAgain} />
        ))}
      </ul>
    </>
  );
}

function Enrol({ onOffer }: { onOffer: (offer: EnrolmentCode) => void }) {
  const say = deskWords().phones;
  const action = useAction();
  const enrol = onSubmit((field) => action.run(() => desk.enrol(field('truck')).then(onOffer)));
  return (
    <>
      <form class="with-button" onSubmit={enrol}>
        <label class="field">
          {say.truck}
          <input name="truck" autocomplete="off" required />
        </label>
        <button class="primary" disabled={action.isBusy}>
          {say.enrol}
        </button>
      </form>
      <Failure action={action} />
    </>
  );
}

/** The code goes in the address's fragment, which no browser sends and no proxy logs. */
function Offer({ offer }: { offer: EnrolmentCode }) {
  const say = deskWords().phones;
  const address = new URL(`cab#${offer.code}`, document.baseURI);
  const isLocal = /^(localhost|127\..*|\[::1\])$/.test(address.hostname);
  return (
    <div class="enrolment">
      <p>
        <b class="id">{offer.name}</b>
      </p>
      <QrCode text={address.href} label={say.scan(time(offer.expiresAt))} />
      <p class="small">{say.scan(time(offer.expiresAt))}</p>
      <a class="small" href={address.href} target="_blank" rel="noreferrer">
        {say.openHere}
      </a>
      {isLocal && <Note>{say.loopback}</Note>}
      {!isSecureContext && <Note>{say.insecure}</Note>}
    </div>
  );
}

function QrCode({ text, label }: { text: string; label: string }) {
  const { data: rows, size } = encode(text, { ecc: 'M', border: 4 });
  const squares = rows.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg class="qr" role="img" aria-label={label} viewBox={`0 0 ${size} ${size}`} shape-rendering="crispEdges">
      <path d={squares.join('')} />
    </svg>
  );
}

function Phone({ phone, onChange }: { phone: TruckKey; onChange: () => void }) {
  const say = deskWords().phones;
  const [isRevoking, setRevoking] = useState(false);
  if (isRevoking) {
    const revoke = () => desk.revoke(phone.name).then(onChange);
    const back = () => setRevoking(false);
    return (
      <li>
        <ActionForm title={phone.name} effect={say.revoking} confirm={say.revoke} act={revoke} onClose={back} />
      </li>
    );
  }

  return (
    <li class="with-button">
      <div>
        <p>
          <b class="id">{phone.name}</b>
        </p>
        <p class="quiet small id">
          {dateAndTime(phone.enrolledAt ?? new Date())} · {authorText(phone.createdBy)}
        </p>
      </div>
      {me.value?.role === 'write' && <button onClick={() => setRevoking(true)}>{say.revoke}</button>}
    </li>
  );
}
