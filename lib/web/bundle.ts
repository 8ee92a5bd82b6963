// Makes the one file of the page, in the folder where the engine was built.
// Usage: bundle TOP OUTPUT
import { buildSync } from 'esbuild';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Example } from './page/protocol';

const [top = '', output = ''] = process.argv.slice(2);
const web = `${top}/lib/web`;
const read = (path: string): string => readFileSync(path, 'utf8');
const packages = new Set<string>();

function bundle(entry: string, format: 'esm' | 'iife'): string {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    absWorkingDir: web,
    alias: { engine: resolve('engine.js') },
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    format,
    target: 'es2022',
    logLevel: 'error',
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input);
    if (folder) packages.add(folder[0]);
  }
  return outputFiles.map((file) => file.text).join('');
}

// An example's opening comment has the commands that build it, and so its machine and options.
function examples(): Example[] {
  const folder = `${top}/asm/examples`;
  const names = readdirSync(folder).filter((name) => name.endsWith('.asm'));
  names.sort((one, other) => Number(other === 'vmtst.asm') - Number(one === 'vmtst.asm'));
  return names.flatMap((name) => {
    const text = read(`${folder}/${name}`).replace(/\\\n;/g, '');
    const command = /^; +ksa-as .*\n; +ksa-ld (.*)/m.exec(text)?.[1];
    if (!command) return [];
    const system = /--(machine|board) +(\S+)/g;
    const [machine = '', ...boards] = [...command.matchAll(system)].map((found) => found[2] ?? '');
    const words = command
      .replace(system, '')
      .replace(/-o +\S+| -l\S+|\S+\.o\b/g, '')
      .split(' ');
    const files = [name, ...words.filter((word) => word.endsWith('.png'))];
    return {
      title: /^; (?:Lesson: )?(.*?)\.?$/m.exec(text)?.[1] ?? name,
      machine,
      boards,
      linker: words.filter(Boolean).join(' '),
      files: files.map((each) => [each, readFileSync(`${folder}/${each}`, 'base64')]),
    };
  });
}

function licences(): string {
  const common = '/usr/share/common-licenses';
  const libraries = readdirSync('libraries/licences').filter((name) => name.endsWith('.txt'));
  const inPackage = (folder: string): string =>
    `${web}/${folder}/${readdirSync(`${web}/${folder}`).find((name) => /^licen/i.test(name))}`;
  return [
    ['ksa65', `${top}/LICENSE`],
    ["The versions of Debian's source packages", 'libraries/licences/versions'],
    ...libraries.map((name) => [name.replace('.txt', ''), `libraries/licences/${name}`]),
    ['emscripten, with musl and libc++', '/usr/share/doc/emscripten/copyright'],
    ...[...packages].map((folder) => [folder.replace(/.*node_modules\//, ''), inPackage(folder)]),
    ...['LGPL-2.1', 'MPL-1.1', 'Apache-2.0'].map((name) => [name, `${common}/${name}`]),
  ]
    .map(([title, path = '']) => `======== ${title} ========\n\n${read(path)}`)
    .join('\n');
}

const loader = bundle('page/loader.ts', 'esm');
const style = bundle('page/style.css', 'esm');
const assets = {
  main: bundle('page/main.ts', 'esm'),
  engine: readFileSync('engine.wasm'),
  worker: bundle('page/worker.ts', 'iife'),
  worklet: bundle('page/worklet.ts', 'esm'),
  pdf:
    'console.log = (warning) => postMessage({ warning });' +
    bundle('pdfjs-dist/legacy/build/pdf.worker.mjs', 'iife'),
  examples: JSON.stringify(examples()),
  licences: licences(),
};
const parts: Record<string, string> = {
  hashes: [loader, assets.main]
    .map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`)
    .join(' '),
  style: `<style>${style}</style>`,
  script: `<script type="module">${loader}</script>`,
  assets: Object.entries(assets)
    .map(([name, content]) => {
      const packed = gzipSync(content, { level: 9 }).toString('base64');
      return `<script type="text/plain" id="asset-${name}">${packed}</script>`;
    })
    .join('\n'),
};
const page = read(`${web}/page/index.html`);
writeFileSync(
  output,
  page.replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? ''),
);
