// Small pieces that several views share.
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { PlanStatus } from '../api/messages';
import { links } from '../state/route';
import type { Answer } from '../state/useAnswer';
import { errorText } from '../text/sentences';
import { words } from '../text/words';
import { Icon } from './Icon';

/** A word in the look of a status. It is that status's own word unless another is given. */
export function Badge({ status, children }: { status: PlanStatus; children?: ComponentChildren }) {
  return <span class={`badge is-${status}`}><Icon name={status} />{children ?? words().status[status]}</span>;
}

/** With no tick, which is kept for what has been checked. */
export function ServiceBadge({ usable, children }: { usable: boolean; children: ComponentChildren }) {
  return usable ? <span class="badge is-released">{children}</span> : <Badge status="none">{children}</Badge>;
}

export function SourceLink({ id }: { id: string }) {
  return <a class="id" href={links.source(id)}>{id}</a>;
}

/** A view's heading. It takes the focus when the link that had it has gone, so that the keyboard goes on from here. */
export function Title({ children }: { children: ComponentChildren }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (document.activeElement === document.body) heading.current?.focus({ preventScroll: true });
  }, []);
  return <h1 ref={heading} tabIndex={-1}>{children}</h1>;
}

/** Says so while an answer has not come, or could not be renewed. */
export function Pending({ answer }: { answer: Answer<unknown> }) {
  const say = words().frame;
  if (answer.error !== undefined) {
    return <p class="problem" role="alert">{errorText(answer.error)} <button onClick={answer.retry}>{say.retry}</button></p>;
  }

  return answer.value === undefined ? <p class="quiet loading">{say.loading}</p> : null;
}

export function Note({ children }: { children: ComponentChildren }) {
  return <p class="note"><Icon name="partial" /><span>{children}</span></p>;
}

/** Rows without a value are left out. */
export function Facts({ rows }: { rows: [ComponentChildren, ComponentChildren][] }) {
  return (
    <dl class="facts">
      {rows.map(([name, value], index) => value !== null && <div key={index}><dt>{name}</dt><dd>{value}</dd></div>)}
    </dl>
  );
}

/** Calls back with a form's fields, by name, instead of sending it. */
export function onSubmit(handle: (field: (name: string) => string) => unknown) {
  return (event: SubmitEvent) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    handle((name) => (data.get(name) as string).trim());
  };
}

/** As a `ref`, gives an element the focus when it appears. */
export function focus(element: HTMLElement | null): void {
  element?.focus();
}
