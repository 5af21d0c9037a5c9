// Bundles the console into ../artifacts/console as gzipped files, which the program embeds.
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

/** The licence of every package that went into the bundle. */
function licences(result) {
  const packages = Object.keys(result.metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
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

const scripts = app.outputFiles.map((file) => basename(file.path)).filter((name) => name.endsWith('.js'));
const page = readFileSync('src/index.html', 'utf8')
  .replace('<!-- preloads -->', scripts.map((name) => `<link rel="modulepreload" href="assets/${name}">`).join(''))
  .replace(/\{\{(.+?)\}\}/g, (_, source) => addressOf(app, `src/${source}`));
const files = [...worker.outputFiles, ...app.outputFiles].map((file) => [basename(file.path), file.contents]);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });

// The page goes last: the .NET build takes it as the sign that all is there.
for (const [name, contents] of [...files, ['licences.txt', licences(app)], ['index.html', page]]) {
  writeFileSync(join(folder, `${name}.gz`), gzipSync(contents, { level: 9 }));
}
