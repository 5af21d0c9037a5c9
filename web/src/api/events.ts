import { send } from './client';

/** The server sends a heartbeat every 5 s. A cut cable ends no stream, so silence must count as loss. */
const silenceMs = 12_000;

export interface ServerEvent {
  name: string;
  data: string;
}

/** The server's events until the stream ends. EventSource cannot send a header, and the key must not be in a URL. */
export async function* events(connection: AbortController): AsyncGenerator<ServerEvent> {
  const watch = () => setTimeout(() => connection.abort(), silenceMs);
  let watchdog = watch();
  try {
    const response = await send('GET', 'events', undefined, connection.signal);
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      const blocks = (rest + chunk.value).split('\n\n');
      rest = blocks.pop() ?? '';
      for (const block of blocks) {
        yield { name: /^event: ?(.*)$/m.exec(block)?.[1] ?? '', data: /^data: ?(.*)$/m.exec(block)?.[1] ?? '' };
      }
    }
  } finally {
    clearTimeout(watchdog);
  }
}
