// Bundles the console and the cab's page into ../artifacts/console as gzipped files, which the program embeds.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const folder = '../artifacts/console';
const options = {
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  charset: 'utf8',
  outdir: folder,
  entryNames: '[name]-[hash]',
  chunkNames: '[name]-[hash]',
  metafile: true,
  write: false,
};

/** The address of what was built from an entry point. */
function addressOf(result, entryPoint) {
  const [path] = Object.entries(result.metafile.outputs).find(([, output]) => output.entryPoint === entryPoint);
  return `assets/${basename(path)}`;
}

/** The licence of every package that went into the bundles. */
function licences(...results) {
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  const packages = inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(packages)]
    .map((root) => {
      const file = readdirSync(root).find((name) => /^licen[cs]e/i.test(name));
      return `${root.replace('node_modules/', '')}\n\n${readFileSync(join(root, file), 'utf8')}`;
    })
    .join('\n\n\n');
}

// MapLibre's worker is a file of its own, because the content security policy allows no script from a blob.
const workerSource = 'node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs';
const worker = await build({ ...options, entryPoints: [workerSource], ignoreAnnotations: true });
const app = await build({
  ...options,
  entryPoints: ['src/main.tsx', 'src/styles/console.css', 'src/icon.svg'],
  splitting: true,
  loader: { '.svg': 'copy' },
  define: { MAP_WORKER_URL: JSON.stringify(addressOf(worker, workerSource)) },
});

const cabSources = ['src/cab/cab.tsx', 'src/cab/cab.css', 'src/icon.svg'];
const cab = await build({ ...options, entryPoints: cabSources, loader: { '.svg': 'copy' } });

// A browser knows a service worker by its address, so that has no hash.
const offline = await build({
  ...options,
  format: 'iife',
  entryPoints: ['src/cab/offline.ts'],
  entryNames: 'cab-offline',
  define: { CAB_FILES: JSON.stringify(['cab', ...cabSources.map((source) => addressOf(cab, source))]) },
});

/** A page, with each {{source}} replaced by the address of what was built from it. */
function pageFrom(template, result) {
  return readFileSync(template, 'utf8').replace(/\{\{(.+?)\}\}/g, (_, source) => addressOf(result, `src/${source}`));
}

const scripts = app.outputFiles.map((file) => basename(file.path)).filter((name) => name.endsWith('.js'));
const preloads = scripts.map((name) => `<link rel="modulepreload" href="assets/${name}">`).join('');
const built = [worker, app, cab, offline].flatMap((result) => result.outputFiles);

// The console's page goes last: the .NET build takes it as the sign that all is there.
const files = [
  ...built.map((file) => [basename(file.path), file.contents]),
  ['licences.txt', licences(app, cab)],
  ['cab.html', pageFrom('src/cab/index.html', cab)],
  ['index.html', pageFrom('src/index.html', app).replace('<!-- preloads -->', preloads)],
];

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });

for (const [name, contents] of files) {
  writeFileSync(join(folder, `${name}.gz`), gzipSync(contents, { level: 9 }));
}
