import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { root } from '../../scripts/project.ts';

const read = (path) => readFileSync(join(root, path), 'utf8');
const config = parse(read('electron-builder.yml'));

it('has an installer configuration that electron-builder’s own schema accepts', () => {
  const validate = new Ajv({ strict: false }).compile(JSON.parse(read('node_modules/app-builder-lib/scheme.json')));
  validate(config);
  expect(validate.errors).toBeNull();
  expect(validate({ ...config, electronFuses: { runsAsNode: false } })).toBe(false);
});

it('gives Windows the id that the installer registers, which notifications need', () => {
  expect(read('electron/desktop/desktop.ts')).toContain(`APP_ID = '${config.appId}'`);
});

it('has npm scripts that cmd.exe can run', () => {
  const scripts = Object.values(JSON.parse(read('package.json')).scripts);
  expect(scripts.filter((script) => /['$;*]|^\w+=|\b(rm|cp|mv|sh) /.test(script))).toEqual([]);
});
