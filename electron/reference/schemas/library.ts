import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { byName } from '../../../shared/base/text-order.ts';
import type { AppEvents } from '../../platform/signal.ts';
import { UserError } from '../../platform/user-error.ts';
import type { Bundle } from './assemble.ts';
import { CATALOGUE, type CatalogueEntry } from './catalogue.ts';
import { answerWith, asImported, type Choice, choose, missingSchemaAnswer } from './choose.ts';
import { type Download, downloadEntry, downloadProfile, downloadThrough } from './download.ts';
import { type LoadedSet, loadedSetOf, type SchemaSetInfo } from './loaded-set.ts';
import { bundlesAt, bundlesIn } from './local-files.ts';
import type { SchemaAnswer, SchemaQuery, SchemaSet, SchemaSource } from './schema-source.ts';
import { openSetStorage, type SetStorage } from './set-storage.ts';

export interface SchemaLibraryOptions {
  dataDir: string;
  /** From `--schemas`: only these sets are chosen unasked, and nothing is downloaded unasked. */
  path?: string;
  events?: AppEvents;
  /** The proxy that overrides the environment's. */
  proxy?(): string | undefined;
  catalogue?: CatalogueEntry[];
}

export type DownloadableSet = Pick<CatalogueEntry, 'name' | 'origin' | 'version'>;

const RETRY_AFTER_MS = 10 * 60_000;

export class SchemaLibrary {
  readonly #options: SchemaLibraryOptions;
  readonly #catalogue: CatalogueEntry[];
  readonly #storage: SetStorage;
  readonly #fetch: Download;
  /** Downloads at first need, under way or lately failed. Each gives the reason why it failed. */
  readonly #attempts = new Map<string, { at: number; failure: Promise<string | undefined> }>();
  #given: Promise<LoadedSet[]> | undefined;
  #sets: Promise<LoadedSet[]> | undefined;

  constructor(options: SchemaLibraryOptions) {
    this.#options = options;
    this.#catalogue = options.catalogue ?? CATALOGUE;
    this.#storage = openSetStorage(join(options.dataDir, 'schemas'));
    this.#fetch = downloadThrough(options.proxy ?? (() => undefined));
  }

  readonly find: SchemaSource = async (query) => {
    const { loaded, wanted } = this.#choose(await (this.#sets ?? this.#reload()), query);
    return loaded && !wanted ? answerWith(loaded, query) : this.#findAnew(query);
  };

  async list(): Promise<SchemaSetInfo[]> {
    const sets = (await this.#reload()).map(({ info }) => info);
    return sets.sort((a, b) => byName(a.name, b.name));
  }

  async get(name: string): Promise<SchemaSet | undefined> {
    return (await this.#reload()).find(({ info }) => info.name === name)?.set;
  }

  /** The sets of the catalogue that the library lacks. */
  async downloadable(): Promise<DownloadableSet[]> {
    const names = (await this.list()).map(({ name }) => name);
    const lacking = this.#catalogue.filter(({ name }) => !names.includes(name));
    return lacking.map(({ name, origin, version }) => ({ name, origin, version }));
  }

  async download(name: string): Promise<SchemaSetInfo> {
    const entry = this.#catalogue.find((candidate) => candidate.name === name);
    if (!entry) throw new UserError(`There is no schema set "${name}" to download.`, 404);
    return this.#keep(loadedSetOf(await downloadEntry(entry, this.#fetch), entry.origin, entry.origin === 'official'));
  }

  /** Imports one XSD with the files it imports, a folder or a zip. A set of the same name is replaced. */
  async importPath(path: string): Promise<SchemaSetInfo[]> {
    return this.#import(path, await bundlesAt(path));
  }

  /** Imports XSDs or zips of them, by file name. A set of the same name is replaced. */
  async importFiles(name: string, files: Map<string, Buffer>): Promise<SchemaSetInfo[]> {
    return this.#import(name, await bundlesIn(name, files));
  }

  /** Fetches the profile that a feed names. Call it only when the user has asked for that. */
  async importAddress(name: string, address: string): Promise<SchemaSetInfo[]> {
    return this.#import(address, [await downloadProfile(name, address, this.#fetch)]);
  }

  async setGeneral(name: string, general: boolean): Promise<SchemaSetInfo> {
    const { info, set } = await this.#kept(name);
    if (info.origin !== 'imported') throw new UserError('Only an imported set has this choice.', 409);
    return this.#keep({ info: { ...info, general }, set });
  }

  async remove(name: string): Promise<void> {
    await this.#kept(name);
    await this.#storage.remove(name);
    this.#attempts.delete(name);
    await this.#announce();
  }

  #reload(): Promise<LoadedSet[]> {
    const { path } = this.#options;
    this.#given ??= path
      ? bundlesAt(path).then((bundles) => bundles.map((bundle) => loadedSetOf(bundle, 'given', true)))
      : Promise.resolve([]);
    this.#sets = Promise.all([this.#given, this.#storage.read()]).then(([given, kept]) => [
      ...given,
      ...kept.filter(({ info }) => !given.some((other) => other.info.name === info.name)),
    ]);
    return this.#sets;
  }

  #choose(sets: LoadedSet[], query: SchemaQuery): Choice {
    return this.#options.path
      ? choose(query, sets, ({ origin }) => origin === 'given', [])
      : choose(query, sets, ({ general }) => general, this.#catalogue);
  }

  async #findAnew(query: SchemaQuery): Promise<SchemaAnswer> {
    // Another process on the same folder may have brought the set meanwhile.
    const { wanted } = this.#choose(await this.#reload(), query);
    const failure = wanted && (await this.#attempt(wanted.name));
    const sets = (await this.#sets) ?? [];
    const { loaded, missingReason } = this.#choose(sets, query);
    if (loaded) return answerWith(loaded, query);
    const cause = failure ? `the schema ${wanted.name} could not be downloaded. ${failure}` : missingReason;
    return missingSchemaAnswer(cause, sets, query);
  }

  #attempt(name: string): Promise<string | undefined> {
    const last = this.#attempts.get(name);
    if (last && Math.abs(Date.now() - last.at) < RETRY_AFTER_MS) return last.failure;
    const failure = this.download(name).then(
      () => undefined,
      (error: Error) => error.message,
    );
    this.#attempts.set(name, { at: Date.now(), failure });
    return failure;
  }

  async #import(source: string, bundles: Bundle[]): Promise<SchemaSetInfo[]> {
    if (!bundles.length) throw new UserError(`${source} holds no XML schema (.xsd) and no JSON Schema of a payload.`);
    const problem = bundles.find((bundle) => bundle.problem)?.problem;
    if (problem) throw new UserError(problem);
    const imported: SchemaSetInfo[] = [];
    for (const bundle of bundles)
      imported.push(await this.#keep(asImported(bundle, await this.#reload(), this.#catalogue)));
    return imported;
  }

  async #kept(name: string): Promise<LoadedSet> {
    const loaded = (await this.#reload()).find(({ info }) => info.name === name);
    if (!loaded) throw new UserError(`The library has no schema set "${name}".`, 404);
    if (loaded.info.origin === 'given') throw new UserError(`"${name}" comes from --schemas, and is only read.`, 409);
    return loaded;
  }

  async #keep(loaded: LoadedSet): Promise<SchemaSetInfo> {
    await this.#storage.put(loaded);
    await this.#announce();
    return loaded.info;
  }

  async #announce(): Promise<void> {
    await this.#reload();
    this.#options.events?.emit({ topic: 'schemas' });
  }
}

export function openSchemaLibrary(options: SchemaLibraryOptions): SchemaLibrary {
  if (options.path !== undefined && !existsSync(options.path)) {
    throw new UserError(`--schemas: there is no file or folder ${options.path}. Give an XSD, or a folder of them.`);
  }
  return new SchemaLibrary(options);
}
