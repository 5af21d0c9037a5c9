import { batch, signal } from '@preact/signals';
import { ask, path } from '../api/client';
import type { Notice, RejectedReport } from '../api/desk';
import { events } from '../api/events';
import type { Incident, IncidentPage, Me } from '../api/resources';
import { timeZone } from '../text/format';

const retryMs = 1500;

/** A burst of plans costs a few requests a second, not one each. */
const refreshGapMs = 250;

/** `not-ready`: the worker answers here, but is not taking fires from the broker. */
export const connection = signal<'connecting' | 'live' | 'not-ready' | 'lost'>('connecting');
export const lastHeard = signal<Date | null>(null);
export const me = signal<Me | null>(null);

/** Newest first; null until they are known. */
export const openIncidents = signal<Incident[] | null>(null);

/** Oldest first. */
export const notices = signal<Notice[]>([]);

/** Fires with no plan, newest first. */
export const rejectedReports = signal<RejectedReport[]>([]);

/** Each rises when what it names may have changed, so that whatever shows it asks again. */
export const changes = { catalog: signal(0), status: signal(0), nightly: signal(0) };

/** Rises whenever the open incidents have been read again, as they are after anybody's action. */
export const refreshes = signal(0);

/** Follows the server, reconnecting for ever, until the returned function is called. */
export function follow(): () => void {
  let link = new AbortController();
  let stopped = false;

  async function run() {
    for (;;) {
      await listen(link).catch(() => undefined);
      if (stopped) return;
      link.abort();
      link = new AbortController();
      connection.value = 'lost';
      await pause(retryMs);
    }
  }

  connection.value = 'connecting';
  void run();
  return () => {
    stopped = true;
    link.abort();
    me.value = openIncidents.value = lastHeard.value = null;
    notices.value = [];
    rejectedReports.value = [];
  };
}

async function listen(link: AbortController): Promise<void> {
  const refresh = refresher(link);
  for await (const { name, data } of events(link)) {
    if (name === 'reload') {
      // Awaited, so that no heartbeat calls the console live while it still shows old plans.
      const [self, showFires] = await Promise.all([ask<Me>('me'), readFires()]);
      link.signal.throwIfAborted();
      batch(() => {
        me.value = self;
        timeZone.value = self.timeZone;
        showFires();
        for (const count of Object.values(changes)) count.value++;
      });
    } else if (name === 'heartbeat') {
      lastHeard.value = new Date();
      connection.value = (JSON.parse(data) as { ready: boolean }).ready ? 'live' : 'not-ready';
    } else if (name === 'plan' || name === 'desk') {
      refresh();
    } else if (name === 'catalog' || name === 'status' || name === 'nightly') {
      changes[name].value++;
    }
  }
}

/** Reads the open incidents again, one request at a time. A failure drops the link, since the list can no longer be trusted. */
function refresher(link: AbortController): () => void {
  let queue = Promise.resolve();
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    queue = queue
      .then(async () => {
        waiting = false;
        const showFires = await readFires();
        link.signal.throwIfAborted();
        batch(showFires);
        await pause(refreshGapMs);
      })
      .catch(() => link.abort());
  };
}

/** Returns what shows them. The plans are read last, so that none is older than a notice that is worded from it. */
async function readFires(): Promise<() => void> {
  const [raised, rejected] = await Promise.all([ask<Notice[]>('notices'), ask<RejectedReport[]>('rejected-reports')]);
  const open = await readOpenIncidents();
  return () => {
    openIncidents.value = open;
    notices.value = raised;
    rejectedReports.value = rejected;
    refreshes.value++;
  };
}

async function readOpenIncidents(cursor?: string): Promise<Incident[]> {
  const page = await ask<IncidentPage>(`incidents?status=open&limit=500${cursor ? path`&cursor=${cursor}` : ''}`);
  return page.next === null ? page.items : [...page.items, ...(await readOpenIncidents(page.next))];
}

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
