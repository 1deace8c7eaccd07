import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import type { Supplier } from '../../shared/model/supplier.ts';
import { readJsonFile, writeJsonFile } from '../files/json-file.ts';

/** The system's key store, where the host has one. */
export interface SecretCipher {
  encrypt(text: string): Buffer;
  decrypt(data: Buffer): string;
}

/** Values by name. */
export type Secrets = Record<string, string>;

export interface SecretStore {
  /** Those that can be had here. An environment variable goes before a stored value. */
  read(supplier: Pick<Supplier, 'id' | 'name'>, names: string[]): Secrets;
  /** Stores `given`, keeps the stored ones named in `kept`, and drops the rest. */
  write(supplierId: string, given: Secrets, kept: string[]): Promise<void>;
}

const fileSchema = z.record(
  z.string(),
  z.union([z.object({ plain: z.string() }), z.object({ encrypted: z.base64() })]),
);
type Entries = z.infer<typeof fileSchema>;

/** The prefix keeps an imported settings file from naming, and so sending out, any other variable. */
export function variableOf(supplierName: string, secretName: string): string {
  return `DATEX_SECRET_${supplierName}_${secretName}`
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toUpperCase()
    .replace(/[^\p{L}\d]+/gu, '_');
}

export function openSecretStore(dataDir: string, cipher?: SecretCipher): SecretStore {
  const fileOf = (supplierId: string): string => join(dataDir, 'secrets', `${supplierId}.json`);

  function entriesOf(supplierId: string): Entries {
    try {
      return readJsonFile(fileOf(supplierId), fileSchema) ?? {};
    } catch {
      // The parser's error would quote the file. Its secrets count as missing, and the user is asked for them.
      return {};
    }
  }

  function open(entry: Entries[string] | undefined): string | undefined {
    if (!entry || 'plain' in entry) return entry?.plain;
    try {
      return cipher?.decrypt(Buffer.from(entry.encrypted, 'base64'));
    } catch {
      // Encrypted by another user or on another computer.
      return undefined;
    }
  }

  return {
    read(supplier, names) {
      const entries = new Map(Object.entries(entriesOf(supplier.id)));
      const secrets: Secrets = {};
      for (const name of names) {
        const value = process.env[variableOf(supplier.name, name)] ?? open(entries.get(name));
        if (value !== undefined) secrets[name] = value;
      }
      return secrets;
    },
    async write(supplierId, given, kept) {
      const entries = Object.fromEntries(Object.entries(entriesOf(supplierId)).filter(([name]) => kept.includes(name)));
      for (const [name, value] of Object.entries(given)) {
        entries[name] = cipher ? { encrypted: cipher.encrypt(value).toString('base64') } : { plain: value };
      }
      if (Object.keys(entries).length > 0) await writeJsonFile(fileOf(supplierId), entries);
      else await rm(fileOf(supplierId), { force: true });
    },
  };
}
