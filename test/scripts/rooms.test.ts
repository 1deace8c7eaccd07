import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { root } from '../../scripts/project.ts';

function lint(files: Record<string, string>): { status: number | null; faults: string[] } {
  const folder = mkdtempSync(join(tmpdir(), 'rooms-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const top of ['shared', 'electron', 'renderer']) mkdirSync(join(folder, top));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const { status, stderr } = spawnSync(process.execPath, [join(root, 'scripts/rooms.ts'), folder], {
    encoding: 'utf8',
  });
  return { status, faults: stderr.split('\n').filter((line) => /^(shared|electron|renderer)\//.test(line)) };
}

it('rejects every form of import against the order', () => {
  const forms = {
    'shared/base/value.ts': "import { a } from '../model/a.ts';",
    'shared/base/type.ts': "import type { A } from '../model/a.ts';",
    'shared/base/inline-type.ts': "type A = import('../model/a.ts').A;",
    'shared/base/export.ts': "export type { A } from '../model/a.ts';",
    'shared/base/detour.ts': "export * from '../../shared/model/a.ts';",
    'electron/storage/deep/dynamic.ts': "await import('../../api/a.ts');",
    'electron/hosts/effect.ts': "import '../main.ts';",
    'renderer/ui/button.tsx': "import { A } from '../views/a.tsx';\nexport const b = <A />;",
  };
  const { status, faults } = lint(forms);
  expect(status).toBe(1);
  expect(faults.map((fault) => fault.split(' ')[0]).sort()).toEqual(Object.keys(forms).sort());
  expect(faults).toContain("shared/base/type.ts imports '../model/a.ts', but model comes after base.");
});

it('rejects a folder or a file that is not in the order', () => {
  expect(lint({ 'shared/utils/a.ts': '', 'electron/extra.ts': '' })).toEqual({
    status: 1,
    faults: ['shared/utils is no room. Move it into one.', 'electron/extra.ts is no room. Move it into one.'],
  });
});

it('accepts imports in order, and a subfolder with the name of a later room', () => {
  const files = {
    'shared/model/a.ts': "import '../base/a.ts';\n// import '../rules/a.ts';",
    'shared/publications/situations/reading/a.ts': "import '../rules/a.ts';",
    'electron/outputs/exports/a.ts': "import '../reports/a.ts';\nimport '../../../shared/reports/a.ts';",
    'renderer/platform/a.ts': "import type { A } from '../../electron/app/a.ts';",
  };
  expect(lint(files)).toEqual({ status: 0, faults: [] });
});
