import { signal } from '@preact/signals';

const stored = 'hydrant-dispatch.key';
export const patienceMs = 15_000;

/** Kept for this tab alone, and sent only in a header. */
export const key = signal(sessionStorage.getItem(stored));

/** Whether the last key was dropped because the server refused it. */
export const keyRefused = signal(false);

export function setKey(value: string | null, refused = false): void {
  if (value === null) sessionStorage.removeItem(stored);
  else sessionStorage.setItem(stored, value);
  keyRefused.value = refused;
  key.value = value;
}

export function authorization(): Record<string, string> {
  return { Authorization: `Bearer ${key.peek() ?? ''}` };
}

/** The server answered, with an error. */
export class Refusal extends Error {
  constructor(readonly status: number, detail: string) {
    super(detail);
  }
}

/** A browser takes `.` and `..` out of a path, however they are escaped, so these ids get a bare `@` in front. */
const dots = /^\.\.?$/;

/** A template tag that escapes each value as one path segment, or as the value of a parameter. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  const escaped = values.map(encodeURIComponent).map((text, index) => {
    const isSegment = !parts[index]?.endsWith('=');
    return isSegment && dots.test(text) ? `@${text}` : text;
  });
  return String.raw(parts, ...escaped);
}

/** The value that `path` made a segment of. */
export function valueOfSegment(segment: string): string {
  const isDots = segment.startsWith('@') && dots.test(segment.slice(1));
  return isDots ? segment.slice(1) : decodeURIComponent(segment);
}

export async function send(method: string, route: string, body?: object, signal = AbortSignal.timeout(patienceMs)): Promise<Response> {
  const sentWith = key.peek();
  const response = await fetch(`v1/${route}`, {
    method,
    signal,
    headers: { ...authorization(), ...(body && { 'Content-Type': 'application/json' }) },
    body: body && JSON.stringify(body),
  });
  if (response.ok) return response;
  if (response.status === 401 && sentWith !== null && sentWith === key.peek()) setKey(null, true);

  const problem = (await response.json().catch(() => ({}))) as { title?: string; detail?: string; errors?: { message: string }[] };
  throw new Refusal(response.status, problem.errors?.map((error) => error.message).join(' ') ?? problem.detail ?? problem.title ?? `HTTP ${response.status}`);
}

/** Gets a resource, or posts a question about one. */
export async function ask<T>(route: string, question?: object): Promise<T> {
  return (await (await send(question ? 'POST' : 'GET', route, question)).json()) as T;
}

/** Null where there is no such thing. */
export async function find<T>(route: string): Promise<T | null> {
  try {
    return await ask<T>(route);
  } catch (error) {
    if (error instanceof Refusal && error.status === 404) return null;
    throw error;
  }
}
