import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { byName } from '../../../shared/base/text-order.ts';
import { pulledAddresses } from '../../../shared/contract/suppliers/addresses.ts';
import { type Supplier, type SupplierInput, supplierSchema } from '../../../shared/model/supplier.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import type { AppEvents } from '../../platform/signal.ts';
import { UserError } from '../../platform/user-error.ts';
import { TWO_PASSWORDS } from './pasted-secrets.ts';

/** The suppliers' settings, a file each, so that two processes never overwrite each other's. Holds no secret. */
export interface SupplierDirectory {
  /** By name. */
  list(): Supplier[];
  get(id: string): Supplier | undefined;
  byName(name: string): Supplier | undefined;
  /** Adds a supplier, or replaces the one with the input's id. `prepare` runs before anybody can see the change. */
  save(input: SupplierInput, prepare?: (id: string) => Promise<void>): Promise<Supplier>;
  /** The supplier of that name, added with this source where there is none. */
  ensure(name: string, source: SupplierInput['source']): Promise<Supplier>;
  remove(id: string): Promise<void>;
  /** Why each damaged file could not be read. Its supplier is left out until the file is mended. */
  faults(): string[];
}

interface FolderContent {
  suppliers: Supplier[];
  faults: Map<string, string>;
}

/** A change within the same tick of the file system's clock would go unseen. */
const CLOCK_TICK_MS = 50;

function readFolder(folder: string): FolderContent {
  const content: FolderContent = { suppliers: [], faults: new Map() };
  for (const file of readdirSync(folder).filter((name) => /^[\w-]+\.json$/.test(name))) {
    const id = basename(file, '.json');
    try {
      const supplier = readJsonFile(join(folder, file), supplierSchema);
      if (supplier) content.suppliers.push({ ...supplier, id });
    } catch (error) {
      content.faults.set(id, (error as Error).message);
    }
  }
  content.suppliers.sort((a, b) => byName(a.name, b.name));
  return content;
}

/** Follows from the name, so that two processes that add the same supplier at once agree on it. */
function newId(name: string, { suppliers, faults }: FolderContent): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['supplier'];
  for (let round = 0; ; round++) {
    const id = `${words.join('-').slice(0, 32)}-${createHash('sha256').update(`${round} ${name}`).digest('hex').slice(0, 6)}`;
    if (faults.has(id)) throw new UserError(`${faults.get(id)}\nMend or delete that file.`, 409);
    if (!suppliers.some((supplier) => supplier.id === id)) return id;
  }
}

const NOT_RIGHT = "The supplier's settings are not right.";

export function parseSettings<Settings>(schema: z.ZodType<Settings>, input: unknown, fault = NOT_RIGHT): Settings {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new UserError(`${fault}\n${z.prettifyError(parsed.error)}`);
}

function validatedSupplier(input: SupplierInput, previous: Supplier | undefined): Supplier {
  const supplier = parseSettings(supplierSchema, input);
  const { source, saveTo } = supplier;
  if (source.kind === 'folder' && saveTo && resolve(saveTo) === resolve(source.path)) {
    throw new UserError('Messages cannot be saved to the watched folder: they would be read again without end.');
  }
  if (source.kind === 'file' && supplier.addresses?.length) {
    throw new UserError('A supplier of opened files has no addresses. Give it a main address first.');
  }
  const users = pulledAddresses(supplier).map(({ source: { auth } }) => auth && 'user' in auth && auth.user);
  if (new Set(users.filter(Boolean)).size > 1) throw new UserError(TWO_PASSWORDS);
  if (source.kind === 'push') {
    source.token ??= previous?.source.kind === 'push' ? previous.source.token : randomBytes(16).toString('hex');
  }
  return supplier;
}

export function openSupplierDirectory(dataDir: string, events: AppEvents): SupplierDirectory {
  const folder = join(dataDir, 'suppliers');
  const fileOf = (id: string): string => join(folder, `${id}.json`);
  let cached: { changedAt: number; content: FolderContent } | undefined;

  function content(): FolderContent {
    const changedAt = statSync(folder, { throwIfNoEntry: false })?.mtimeMs;
    if (changedAt === undefined) return { suppliers: [], faults: new Map() };
    if (cached?.changedAt === changedAt) return cached.content;
    const fresh = readFolder(folder);
    cached = Math.abs(Date.now() - changedAt) > CLOCK_TICK_MS ? { changedAt, content: fresh } : undefined;
    return fresh;
  }

  const get = (id: string): Supplier | undefined => content().suppliers.find((supplier) => supplier.id === id);
  const named = (name: string, { suppliers }: FolderContent = content()): Supplier | undefined =>
    suppliers.find((supplier) => supplier.name === name.trim());

  function announce(): void {
    cached = undefined;
    events.emit({ topic: 'suppliers' });
  }

  async function save(
    input: SupplierInput,
    prepare?: (id: string) => Promise<void>,
    known: FolderContent = content(),
  ): Promise<Supplier> {
    const sameName = named(input.name, known);
    if (sameName && sameName.id !== input.id) {
      throw new UserError(`There is already a supplier named "${sameName.name}". Choose another name.`, 409);
    }
    const id = input.id ?? newId(input.name.trim(), known);
    const supplier = validatedSupplier({ ...input, id }, get(id));
    await prepare?.(id);
    await writeJsonFile(fileOf(id), supplier);
    announce();
    return supplier;
  }

  return {
    list: () => content().suppliers,
    get,
    byName: (name) => named(name),
    save: (input, prepare) => save(input, prepare),
    async ensure(name, source) {
      // Read once, since another process may add the same supplier at any moment.
      const known = content();
      return named(name, known) ?? save({ name, source }, undefined, known);
    },
    async remove(id) {
      if (get(id)) await rm(fileOf(id), { force: true });
      announce();
    },
    faults: () => [...content().faults.values()],
  };
}
