import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { rendererFolder } from '../electron/resources.ts';
import { root } from './project.ts';

/** The About page and the licences both ask for one list of all the code that the bundles hold. */
function mergeCredits(): void {
  const [ofInterface, ofMain] = [join(rendererFolder(), 'credits.json'), join(root, 'dist/main/credits.json')];
  const credits: { name: string }[] = [ofInterface, ofMain].flatMap((path) => JSON.parse(readFileSync(path, 'utf8')));
  const byName = new Map(credits.map((credit) => [credit.name, credit]));
  writeFileSync(ofInterface, JSON.stringify([...byName.values()].sort((a, b) => a.name.localeCompare(b.name))));
  rmSync(ofMain);
}

process.chdir(root);
for (const part of ['renderer', 'main', 'preload'])
  await build({ configFile: `vite.${part}.config.ts`, logLevel: 'warn' });
mergeCredits();
console.error('Built DATEX II Viewer.');
