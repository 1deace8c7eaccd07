// Part of `npm run lint`: checks the order of rooms in this project, or in the folder given.
import { globSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { type ESTree, parseSync, Visitor } from 'vite';
import { root } from './project.ts';

/** Everything at the top of each folder. A room imports only those before it. */
const ROOMS: Record<string, string> = {
  shared: 'base document model schema datex locations lifecycle publications rules reports contract',
  electron:
    'platform config reference checking storage ingest exchange outputs api app hosts main.ts preload.ts entry.ts',
  renderer: 'platform ui widgets publications views app main.tsx index.html',
};

const project = process.argv[2] ?? root;

/** Biome's own rules see an import's text and not where it leads, so they cannot tell a room from a subfolder. */
function relativeImportsOf(file: string): string[] {
  const paths: string[] = [];
  const add = ({ source }: { source: ESTree.Expression | null }): void => {
    if (source?.type === 'Literal') paths.push(String(source.value));
    if (source?.type === 'TemplateLiteral') paths.push(source.quasis[0]?.value.raw ?? '');
  };
  new Visitor({
    ImportDeclaration: add,
    ImportExpression: add,
    TSImportType: add,
    ExportAllDeclaration: add,
    ExportNamedDeclaration: add,
  }).visit(parseSync(file, readFileSync(join(project, file), 'utf8')).program);
  return paths.filter((path) => path.startsWith('.'));
}

function* faultsIn(top: string, order: string[]): Generator<string> {
  for (const name of readdirSync(join(project, top))) {
    if (!order.includes(name) && !name.startsWith('.')) yield `${top}/${name} is no room. Move it into one.`;
  }
  for (const file of globSync(`${top}/**/*.{ts,tsx,js}`, { cwd: project })) {
    const room = file.split(sep)[1] as string;
    if (!order.includes(room)) continue;
    for (const path of relativeImportsOf(file)) {
      const [targetTop, target = ''] = join(dirname(file), path).split(sep);
      if (targetTop !== top || order.indexOf(target) <= order.indexOf(room)) continue;
      yield `${file.replaceAll(sep, '/')} imports '${path}', but ${target} comes after ${room}.`;
    }
  }
}

const faults = Object.entries(ROOMS).flatMap(([top, order]) => [...faultsIn(top, order.split(' '))]);
if (faults.length) {
  console.error([...faults, 'The order of rooms is in scripts/rooms.ts.'].join('\n'));
  process.exitCode = 1;
}
