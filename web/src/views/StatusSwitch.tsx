import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api/client';
import type { Change } from '../api/resources';
import { changes, me } from '../state/live';
import { dateAndTime, minuteNow, time } from '../text/format';
import { authorText, outageWords } from '../text/outages';
import { errorText } from '../text/sentences';
import { words } from '../text/words';
import { focus, onSubmit } from './parts';

interface StatusSwitchProps {
  action: string;

  /** Tells a screen reader which of several such buttons this is. */
  subject?: string;
  route: string;
  change: { inService: boolean } | { open: boolean };

  /** What to know before confirming. */
  children?: ComponentChildren;
  onAsk?: () => void;

  /** That is still being worked out, so nothing can be confirmed yet. */
  isWaiting?: boolean;
}

/** Takes a source or a main out of service, or back, in two steps, because that moves crews. */
export function StatusSwitch({ action, subject, route, change, children, onAsk, isWaiting }: StatusSwitchProps) {
  const say = words().change;
  const [step, setStep] = useState<'idle' | 'asking' | 'sending' | 'done'>('idle');
  const [error, setError] = useState<unknown>();
  const isOutage = 'open' in change ? !change.open : !change.inService;

  function begin() {
    setStep('asking');
    onAsk?.();
  }

  async function confirm(reason: string, until: string) {
    setStep('sending');
    setError(undefined);
    try {
      // The server reads a time with no offset in the department's zone, which is the one that the console shows.
      await send('PUT', route, { ...change, reason: reason || undefined, until: until || undefined });
      changes.status.value++;
      setStep('done');
    } catch (failure) {
      setError(failure);
      setStep('asking');
    }
  }

  if (me.value?.role !== 'write') return <p class="quiet small">{say.readOnly}</p>;
  if (step === 'idle' || step === 'done') {
    const name = subject && `${action}: ${subject}`;
    return <button ref={step === 'done' ? focus : undefined} aria-label={name} onClick={begin}>{action}</button>;
  }

  return (
    <form class="switch" onSubmit={onSubmit((field) => confirm(field('reason'), isOutage ? field('until') : ''))}>
      <p><b>{action}</b></p>
      <div role="alert">{children}</div>
      <p class="small">{say.effect}</p>
      <label class="field">{say.reason}<input name="reason" autocomplete="off" ref={focus} /></label>
      {isOutage && (
        <label class="field">
          {outageWords().endTime}
          <input name="until" type="datetime-local" min={minuteNow()} />
        </label>
      )}
      {error !== undefined && <p class="problem" role="alert">{errorText(error)}</p>}
      <p class="buttons">
        <button class="primary" disabled={step === 'sending' || isWaiting}>{say.confirm}</button>
        <button type="button" onClick={() => setStep('done')}>{say.cancel}</button>
      </p>
    </form>
  );
}

export function Changes({ history, usable, unusable }: { history: Change[]; usable: string; unusable: string }) {
  const say = words().change;
  if (history.length === 0) return null;

  return (
    <section>
      <h2>{say.history}</h2>
      <ul class="rows">
        {history.slice(0, 5).map((change, index) => (
          <li key={index}>
            <p class="spread">
              <b>{change.usable ? usable : unusable}</b>
              <span class="quiet small id">{time(change.changedAt)} · {say.by(authorText(change.changedBy))}</span>
            </p>
            {change.reason && <p class="id">{change.reason}</p>}
            {index === 0 && change.until && (
              <p class="quiet small">{outageWords().until} {dateAndTime(change.until)}</p>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
