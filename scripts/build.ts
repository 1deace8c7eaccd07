import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { rendererFolder } from '../electron/platform/resources.ts';
import { root } from './project.ts';

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8');

/** What Vite's lists miss: a font that only a style sheet imports, and the C library inside a WebAssembly module. */
const UNLISTED = [
  { name: 'Inter (typeface)', identifier: 'OFL-1.1', file: '@fontsource-variable/inter/LICENSE' },
  { name: 'libxml2', identifier: 'MIT', file: 'libxml2-wasm/LICENSE.libxml2' },
];

/** The About page and the licences both ask for one list of all that the bundles hold. */
function mergeCredits(): void {
  const [ofInterface, ofMain] = [join(rendererFolder(), 'credits.json'), join(root, 'dist/main/credits.json')];
  const credits: { name: string }[] = [
    ...[ofInterface, ofMain].flatMap((path) => JSON.parse(read(path))),
    ...UNLISTED.map(({ file, ...credit }) => ({ ...credit, text: read(root, 'node_modules', file) })),
  ];
  const byName = new Map(credits.map((credit) => [credit.name, credit]));
  writeFileSync(ofInterface, JSON.stringify([...byName.values()].sort((a, b) => a.name.localeCompare(b.name))));
  rmSync(ofMain);
}

process.chdir(root);
rmSync('dist/cache', { recursive: true, force: true, maxRetries: 3 });
for (const part of ['renderer', 'main', 'preload']) {
  await build({ configFile: `vite.${part}.config.ts`, logLevel: 'warn' });
}
mergeCredits();
console.error('Built DATEX II Viewer.');
