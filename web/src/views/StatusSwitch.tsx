import { useState } from 'preact/hooks';
import { send } from '../api/client';
import type { Change } from '../api/resources';
import { changes, me } from '../state/live';
import { time } from '../text/format';
import { errorText } from '../text/sentences';
import { words } from '../text/words';
import { focus, onSubmit } from './parts';

/** Takes a source or a main out of service, or back, in two steps, because that moves crews. */
export function StatusSwitch({ action, route, change }: { action: string; route: string; change: object }) {
  const say = words().change;
  const [step, setStep] = useState<'idle' | 'asking' | 'sending' | 'done'>('idle');
  const [error, setError] = useState<unknown>();

  async function confirm(reason: string) {
    setStep('sending');
    setError(undefined);
    try {
      await send('PUT', route, { ...change, reason: reason || undefined });
      changes.status.value++;
      setStep('done');
    } catch (failure) {
      setError(failure);
      setStep('asking');
    }
  }

  if (me.value?.role !== 'write') return <p class="quiet small">{say.readOnly}</p>;
  if (step === 'idle' || step === 'done') return <button ref={step === 'done' ? focus : undefined} onClick={() => setStep('asking')}>{action}</button>;

  return (
    <form class="switch" onSubmit={onSubmit((field) => confirm(field('reason')))}>
      <p><b>{action}</b></p>
      <p class="small">{say.effect}</p>
      <label class="field">{say.reason}<input name="reason" autocomplete="off" ref={focus} /></label>
      {error !== undefined && <p class="problem" role="alert">{errorText(error)}</p>}
      <p class="buttons">
        <button class="primary" disabled={step === 'sending'}>{say.confirm}</button>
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
            <p class="spread"><b>{change.usable ? usable : unusable}</b><span class="quiet small id">{time(change.changedAt)} · {say.by(change.changedBy)}</span></p>
            {change.reason && <p class="id">{change.reason}</p>}
          </li>
        ))}
      </ul>
    </section>
  );
}
