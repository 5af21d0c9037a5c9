import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Refusal } from '../../api/client';
import { useAction, type Action } from '../../state/useAction';
import { deskWords } from '../../text/desk';
import { errorText } from '../../text/sentences';
import { onSubmit } from '../parts';

/** Something wrong with what was typed, in words for the operator. */
export class Mistake extends Error {}

interface Props {
  title: string;
  effect?: string;
  confirm: string;
  act: (field: (name: string) => string) => Promise<unknown>;

  /** Called when it is done, or given up. */
  onClose: () => void;
  children?: ComponentChildren;
}

/** The second step of anything that moves crews. It stays open, with what was typed, until the server has taken it. */
export function ActionForm({ title, effect, confirm, act, onClose, children }: Props) {
  const action = useAction();
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector<HTMLElement>('input, select, button')?.focus(), []);

  return (
    <form
      ref={form}
      class="switch"
      aria-label={title}
      onSubmit={onSubmit((field) => action.run(() => act(field).then(onClose)))}
      onKeyDown={(event) => event.key === 'Escape' && onClose()}
    >
      <p><b>{title}</b></p>
      {effect && <p class="small">{effect}</p>}
      {children}
      <Failure action={action} />
      <p class="buttons">
        <button class="primary" disabled={action.isBusy}>{confirm}</button>
        <button type="button" onClick={onClose}>{deskWords().cancel}</button>
      </p>
    </form>
  );
}

export function Failure({ action: { error } }: { action: Action }) {
  return error === undefined ? null : <p class="problem" role="alert">{failureText(error)}</p>;
}

function failureText(error: unknown): string {
  if (error instanceof Mistake) return error.message;

  // With no answer, the server may have done it all the same.
  return error instanceof Refusal && error.status < 500 ? errorText(error) : deskWords().unanswered;
}

export function TrucksField({ required }: { required: boolean }) {
  const say = deskWords();
  return (
    <label class="field">
      {say.trucks}
      <input name="trucks" autocomplete="off" placeholder={say.trucksExample} required={required} />
    </label>
  );
}
