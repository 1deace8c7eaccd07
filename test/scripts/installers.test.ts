import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { commandArguments } from '../../electron/hosts/cli/commands.ts';
import { APP_ID } from '../../electron/platform/product.ts';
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
  expect(APP_ID).toBe(config.appId);
});

it.each([
  [
    ['check', 'feed.xml'],
    ['check', 'feed.xml'],
  ],
  [['--no-sandbox', '--log-level=3', 'list'], ['list']],
  [['--version'], ['--version']],
  [
    ['chek', 'feed.xml'],
    ['chek', 'feed.xml'],
  ],
])('takes %j for a command', (given, expected) => {
  expect(commandArguments(given)).toEqual(expected);
});

it.each([
  [[]],
  [['--no-sandbox']],
  [['feed.xml']],
  [['./check']],
  [['docs']],
  [['--data', 'list']],
  [['file:///a/check']],
])('opens the window for %j', (given) => {
  expect(commandArguments(given)).toBeUndefined();
});
