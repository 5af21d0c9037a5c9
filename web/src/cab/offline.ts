// A service worker that keeps the page and its files, so that it opens with no signal. Orders never pass through it.

/** The page, and then its assets. Their names change with their content, and so then does this script. */
declare const CAB_FILES: [string, ...string[]];

interface WorkerEvent extends Event {
  request: Request;
  waitUntil: (work: Promise<unknown>) => void;
  respondWith: (response: Promise<Response>) => void;
}

declare function addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
declare function skipWaiting(): Promise<void>;

const cachePrefix = 'hydrant-dispatch.cab ';
const cacheName = cachePrefix + CAB_FILES.join();
const addresses = CAB_FILES.map((file) => new URL(file, location.href).href);

addEventListener('install', (event) => event.waitUntil(keepFiles().then(() => skipWaiting())));
addEventListener('activate', (event) => event.waitUntil(forgetOlderFiles()));
addEventListener('fetch', (event) => {
  const [address = ''] = event.request.url.split(/[?#]/);
  if (addresses.includes(address)) event.respondWith(keptOrFetched(address));
});

async function keepFiles(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(addresses);
}

async function forgetOlderFiles(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** What is kept comes first, since a weak signal is slower than none. */
async function keptOrFetched(address: string): Promise<Response> {
  return (await caches.match(address, { cacheName, ignoreVary: true })) ?? fetch(address);
}

export {};
