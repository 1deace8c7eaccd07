import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Time } from '../../../shared/base/time.ts';
import { epsgCodeOf, projectionOf } from '../../../shared/locations/projections.ts';
import { UPDATE_SETTINGS } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { Workspace, WorkspaceSetup } from '../../app/workspace.ts';
import { defaultDataFolder } from '../../platform/files/data-folder.ts';
import { explainStorageFault } from '../../platform/storage-faults.ts';
import { UserError } from '../../platform/user-error.ts';
import { showProgress } from './progress.ts';

export interface WorkspaceOptions {
  data?: string;
  schemas?: string;
  locations?: string;
  at?: Time;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?$/;

/** Only ISO 8601: `Date.parse` alone would guess at 01/02/2026, and take 30 February for a day in March. */
export function time(text: string): Time {
  const day = ISO_TIME.exec(text)?.[1];
  const parsed = Date.parse(day === text ? `${day}T00:00` : text.replace(' ', 'T'));
  if (day && !Number.isNaN(parsed) && new Date(day).toISOString().startsWith(day)) return parsed;
  throw new InvalidArgumentError('Give a time such as 2026-03-14T07:40:00Z. Without a zone it is local time.');
}

export const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const updatesOption = (): Option =>
  new Option('--updates <mode>', 'what a delivery replaces, whatever it says itself').choices(UPDATE_SETTINGS);

function knownCrs(name: string): string {
  const code = epsgCodeOf(name);
  if (code && projectionOf(code)) return name;
  throw new InvalidArgumentError('This is no known system in metres. Give its code, like EPSG:25832.');
}

export const crsOption = (): Option =>
  new Option('--crs <system>', 'for coordinates in metres that name no system, like EPSG:25832').argParser(knownCrs);

export function outputPath(path: string): string {
  if (path === '-') throw new InvalidArgumentError('This cannot go to standard output. Give a path.');
  return path;
}

/** Turns `-` and patterns into paths. An empty `--schemas` keeps a command offline, but would let a check pass anything. */
async function resolveFileOptions(command: Command, needsSchemas: boolean): Promise<void> {
  const options = command.opts<WorkspaceOptions & { config?: string; baseline?: string }>();
  for (const option of ['schemas', 'locations', 'config', 'baseline'] as const) {
    const name = options[option];
    if (!name || (existsSync(name) && name !== '-' && !name.startsWith('/dev/'))) continue;
    const { pathFor } = await import('./file-arguments.ts');
    command.setOptionValue(option, await pathFor(option, name, options.data));
  }
  const { schemas } = command.opts<WorkspaceOptions>();
  if (!needsSchemas || !schemas || !existsSync(schemas)) return;
  const { holdsSchemas } = await import('../../reference/schemas/local-files.ts');
  if (await holdsSchemas(schemas)) return;
  throw new UserError(`--schemas: ${schemas} holds no schema (.xsd). Give an XSD, or a folder or zip of them.`);
}

export function addWorkspaceOptions(
  command: Command,
  { needsSchemas = false }: { needsSchemas?: boolean } = {},
): Command {
  return command
    .hook('preAction', () => resolveFileOptions(command, needsSchemas))
    .option('--data <dir>', "the data folder (default: the desktop app's)")
    .option('--schemas <path>', 'an XSD, a set of XSDs or JSON Schemas, or a folder of sets; nothing is downloaded')
    .option('--locations <path>', 'an ALERT-C location table, as a zip or a folder')
    .option('--at <time>', 'the clock for statuses and rules (default: now)', time);
}

export const workspaceOptionsOf = ({ data, schemas, locations, at }: WorkspaceOptions): WorkspaceSetup => ({
  dataDir: resolve(data ?? defaultDataFolder()),
  schemas: schemas && resolve(schemas),
  locations: locations && resolve(locations),
  at,
});

/** Opens the data folder for the length of the work, with progress on standard error. */
export async function withWorkspace<Result>(
  options: WorkspaceOptions & { storeDir?: string },
  work: (workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  const { openWorkspace } = await import('../../app/workspace.ts');
  const setup = { ...workspaceOptionsOf(options), storeDir: options.storeDir };
  let workspace: Workspace | undefined;
  try {
    workspace = await openWorkspace(setup, ({ events, maintenance }) => {
      showProgress(events);
      if (maintenance.notice()) console.error(maintenance.notice());
      maintenance.noticed.listen(console.error);
    });
    let hasDelivered = false;
    workspace.ingest.delivered.listen(() => {
      hasDelivered = true;
    });
    const result = await work(workspace);
    if (hasDelivered && !options.storeDir) await workspace.maintenance.cleanUpIfDue();
    return result;
  } catch (error) {
    workspace?.maintenance.reportError(error);
    throw explainStorageFault(error, setup.storeDir ?? setup.dataDir);
  } finally {
    await workspace?.close();
  }
}

/** The supplier that `--supplier` names, where it was given. */
export function namedSupplier({ suppliers }: Workspace, name: string | undefined): Supplier | undefined {
  const supplier = name === undefined ? undefined : suppliers.byName(name);
  if (supplier || name === undefined) return supplier;
  const names = suppliers.list().map((other) => `"${other.name}"`);
  throw new UserError(`There is no supplier "${name}". This data folder has ${names.join(', ') || 'none'}.`, 404);
}

/** Resolves at the first Ctrl+C or SIGTERM. A later one ends the process at once. */
export function untilInterrupted(): Promise<void> {
  return new Promise((done) => {
    function stop(): void {
      // One Ctrl+C arrives several times, since npm and the launcher each pass it on.
      setTimeout(() => process.off('SIGINT', stop).off('SIGTERM', stop), 1000).unref();
      done();
    }
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
