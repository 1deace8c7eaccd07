import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { tryOr } from '../../../shared/base/try-or.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import { UserError } from '../../platform/user-error.ts';

/** The system's key store, where the host has one. */
export interface SecretCipher {
  /** Every method may prompt the user to unlock the key store. */
  isAvailable(): boolean;
  encrypt(text: string): Buffer;
  decrypt(data: Buffer): string;
}

/** Values by name. */
export type Secrets = Record<string, string>;

/** `present` until it has failed to open: asking it only to find out could bring up a prompt. */
export type KeyStoreState = 'none' | 'present' | 'unavailable';

/** `locked` is encrypted with a key that is unavailable here. `memory` replaces a locked secret until exit. */
export type SecretState = 'encrypted' | 'locked' | 'plain' | 'environment' | 'memory';

export interface SecretStore {
  /** The secrets that can be read here. An environment variable overrides a stored value. */
  read(supplier: Pick<Supplier, 'id' | 'name'>, names: string[]): Secrets;
  /** How each secret is stored. Does not open the key store. */
  states(supplier: Pick<Supplier, 'id' | 'name'>, names: string[]): Record<string, SecretState>;
  keyStore(): KeyStoreState;
  /**
   * Stores `given`, keeps the stored ones named in `kept`, and drops the rest. Only with `allowPlain` does plain text
   * replace an encrypted secret, or stand in for a key store that does not open.
   */
  write(supplierId: string, given: Secrets, kept: string[], allowPlain?: boolean): Promise<void>;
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

const NO_KEY_STORE =
  "The system's key store is locked or missing, so the secret cannot be encrypted and was not saved. " +
  'Unlock it and start the app again, or choose "Store as plain text" in the supplier\'s form.';

/** By file, so that all stores of one process share them. */
const inMemory = new Map<string, Map<string, string>>();

export function openSecretStore(dataDir: string, cipher?: SecretCipher): SecretStore {
  const fileOf = (supplierId: string): string => join(dataDir, 'secrets', `${supplierId}.json`);
  const undecryptable = new Set<string>();
  let keyStore: KeyStoreState = cipher ? 'present' : 'none';

  function openCipher(): SecretCipher | undefined {
    if (cipher) keyStore = cipher.isAvailable() ? 'present' : 'unavailable';
    return keyStore === 'present' ? cipher : undefined;
  }

  function entriesOf(supplierId: string): Entries {
    // The parser's error would quote the file. Its secrets count as missing, and the user is asked for them.
    return tryOr(() => readJsonFile(fileOf(supplierId), fileSchema) ?? {}, {});
  }

  function open(entry: Entries[string] | undefined): string | undefined {
    if (!entry || 'plain' in entry) return entry?.plain;
    try {
      return openCipher()?.decrypt(Buffer.from(entry.encrypted, 'base64'));
    } catch {
      // Encrypted by another user or on another computer.
      undecryptable.add(entry.encrypted);
      return undefined;
    }
  }

  function stateOf(entry: Entries[string]): SecretState {
    if ('plain' in entry) return 'plain';
    return keyStore === 'present' && !undecryptable.has(entry.encrypted) ? 'encrypted' : 'locked';
  }

  return {
    keyStore: () => keyStore,
    states(supplier, names) {
      const entries = new Map(Object.entries(entriesOf(supplier.id)));
      const states: Record<string, SecretState> = {};
      for (const name of names) {
        const entry = entries.get(name);
        if (process.env[variableOf(supplier.name, name)] !== undefined) states[name] = 'environment';
        else if (inMemory.get(fileOf(supplier.id))?.has(name)) states[name] = 'memory';
        else if (entry) states[name] = stateOf(entry);
      }
      return states;
    },
    read(supplier, names) {
      const entries = new Map(Object.entries(entriesOf(supplier.id)));
      const secrets: Secrets = {};
      for (const name of names) {
        const value =
          process.env[variableOf(supplier.name, name)] ??
          inMemory.get(fileOf(supplier.id))?.get(name) ??
          open(entries.get(name));
        if (value !== undefined) secrets[name] = value;
      }
      return secrets;
    },
    async write(supplierId, given, kept, allowPlain = false) {
      const file = fileOf(supplierId);
      const entries = new Map(Object.entries(entriesOf(supplierId)).filter(([name]) => kept.includes(name)));
      const held = new Map([...(inMemory.get(file) ?? [])].filter(([name]) => kept.includes(name)));
      for (const [name, value] of Object.entries(given)) {
        const encrypted = openCipher()?.encrypt(value).toString('base64');
        const before = entries.get(name);
        // A host without a key store is known to keep plain text.
        const isPlainExpected = before ? 'plain' in before : !cipher;
        held.delete(name);
        if (encrypted !== undefined) entries.set(name, { encrypted });
        else if (allowPlain || isPlainExpected) entries.set(name, { plain: value });
        else if (cipher) throw new UserError(NO_KEY_STORE, 409);
        else held.set(name, value);
      }
      if (entries.size > 0) await writeJsonFile(file, Object.fromEntries(entries));
      else await rm(file, { force: true });
      inMemory.set(file, held);
    },
  };
}
