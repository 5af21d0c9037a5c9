// The phone's link to the worker. It asks every two seconds, since a stream does not notice a signal that has faded.
import { batch, computed, signal } from '@preact/signals';
import { path, Refusal } from '../api/client';
import { kept } from './kept';
import { firstChange, type CabView, type Change, type Order } from './orders';

const askEveryMs = 2000;
const patienceMs = 8000;

/** After this long with no answer, the order on the screen may no longer be true. */
const staleAfterMs = 10_000;

/** Something that the crew has said, which is kept until the worker has it. */
export interface Word {
  kind: 'taken' | 'blocked' | 'acknowledge';
  incidentId: string;
  hydrantId?: string;
  version?: number;
  saidAt: number;
}

export const key = kept<string | null>('key', null);
export const view = kept<CabView | null>('view', null);
export const heardAt = kept('heard-at', 0);
export const unsent = kept<Word[]>('unsent', []);

/** The orders as the crew last read them. */
const read = kept<Order[]>('read', []);

export const now = signal(Date.now());
export const isRevoked = signal(false);

/** The worker would not take what the crew said. */
export const wasRefused = signal(false);

/** A clock that has been set back must not make an old order look new. */
export const isStale = computed(() => Math.abs(now.value - heardAt.value) > staleAfterMs);
export const change = computed(() => firstChange(read.value, view.value?.orders ?? []));

let wake: (() => void) | undefined;

export async function request<T>(route: string, body?: object, secret = key.peek()): Promise<T> {
  const response = await fetch(`v1/cab${route}`, {
    method: body ? 'POST' : 'GET',
    headers: { Authorization: `Bearer ${secret ?? ''}`, ...(body && { 'Content-Type': 'application/json' }) },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(patienceMs),
  });
  if (!response.ok) throw new Refusal(response.status, response.statusText);
  return (response.status === 204 ? undefined : await response.json()) as T;
}

/** Exchanges a code for a key. Nothing is kept of a truck that the phone served before. */
export async function enrol(code: string): Promise<void> {
  const enrolment = await request<{ truckId: string; key: string }>('/enrol', {}, code);
  batch(() => {
    key.value = enrolment.key;
    view.value = { truckId: enrolment.truckId, orders: [] };
    read.value = [];
    unsent.value = [];
    heardAt.value = 0;
  });
  wake?.();
}

export function say(word: Omit<Word, 'saidAt'>): void {
  wasRefused.value = false;
  unsent.value = [...unsent.value, { ...word, saidAt: Date.now() }];
  wake?.();
}

/** The crew has read a change. That also answers the desk's notice of it. */
export function acknowledge({ incidentId, after }: Change): void {
  const others = read.value.filter((order) => order.incidentId !== incidentId);
  read.value = after ? [...others, after] : others;
  if (after) say({ kind: 'acknowledge', incidentId, version: after.version });
}

/** Sends what the crew has said and asks for its orders, for as long as the page is open. */
export async function keepInTouch(): Promise<never> {
  setInterval(() => (now.value = Date.now()), 1000);
  for (const event of ['online', 'visibilitychange']) addEventListener(event, () => wake?.());
  for (;;) {
    const woken = new Promise<void>((resolve) => (wake = resolve));
    if (key.peek() !== null) await exchange();
    await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, askEveryMs))]);
  }
}

/** A word that cannot get through must not keep an order from the crew, so the two are tried apart. */
async function exchange(): Promise<void> {
  const sent = await sendWords();
  const askedWith = key.peek();
  const askedAt = Date.now();
  const answer = await request<CabView>('').catch((error: unknown) => {
    if (error instanceof Refusal && error.status === 401 && askedWith === key.peek()) isRevoked.value = true;
  });
  batch(() => {
    unsent.value = unsent.value.filter((word) => !sent.includes(word));
    if (answer && askedWith === key.peek()) show(answer, askedAt);
  });
}

function show(answer: CabView, askedAt: number): void {
  view.value = answer;
  heardAt.value = askedAt;
  now.value = Date.now();
  isRevoked.value = false;

  // A danger that has passed is news again if it comes back.
  if (!change.value) read.value = answer.orders;
}

/** In the order said, up to the first that does not get through. Returns those that are done with. */
async function sendWords(): Promise<Word[]> {
  const done: Word[] = [];
  for (const word of unsent.peek()) {
    const { kind, incidentId, hydrantId, version, saidAt } = word;
    const agoS = Math.max(Math.floor((Date.now() - saidAt) / 1000), 0);
    try {
      await request(path`/incidents/${incidentId}/${kind}`, { hydrantId, version, agoS });
    } catch (error) {
      const isFinal = error instanceof Refusal && [400, 404, 409].includes(error.status);
      if (!isFinal) break;
      if (kind !== 'acknowledge' && error.status !== 404) wasRefused.value = true;
    }

    done.push(word);
  }

  return done;
}
