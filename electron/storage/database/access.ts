import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { isDiskFull, type WriteFault } from '../../platform/storage-faults.ts';
import { Database } from './database.ts';
import { freeBytes } from './disk-space.ts';
import { prepareDatabase } from './prepare.ts';
import { openReadOnly, type ReadOnlyView } from './read-only.ts';

/** With less, not even a small delivery can be stored. */
const MIN_FREE_BYTES = 128 * 1024;
/** A quota does not show in the free space, so writing is tried this often whatever that says. */
const RETRY_MS = 60_000;

const REBUILT_IN_COPY =
  'The database is damaged. What is shown was rebuilt from the archived messages, in a temporary copy.';

function isReadOnly(path: string): boolean {
  try {
    for (const one of [dirname(path), path]) if (existsSync(one)) accessSync(one, constants.W_OK);
    return false;
  } catch {
    return true;
  }
}

function fileSignature(path: string): string {
  const [main, log] = [path, `${path}-wal`].map((file) => statSync(file, { throwIfNoEntry: false }));
  return [main?.mtimeMs, main?.size, log?.size && [log.mtimeMs, log.size]].join();
}

interface ReadOnlyState {
  fault: WriteFault;
  view: ReadOnlyView;
  /** The files' sizes and times when the view was opened. */
  signature: string;
}

/** Opens the database for writing where it can and for reading where it cannot, and goes from one to the other. */
export class DatabaseAccess {
  /** The main thread's connection. It stays the same object, whatever it reads. */
  readonly database: Database;
  /** What the user should know of damage. */
  notice: string | undefined;
  readonly #path: string;
  readonly #onReopened: () => void;
  #readOnly: ReadOnlyState | undefined;
  /** When a write last failed for lack of room, and how much there was. */
  #diskFull: { at: number; freeBytes: number } | undefined;

  constructor(path: string, onReopened: () => void) {
    this.#path = path;
    this.#onReopened = onReopened;
    const fault = this.#prepare();
    if (fault) this.#readOnly = this.#viewFor(fault);
    this.database = new Database(this.address, 'read');
  }

  get address(): string {
    return this.#readOnly?.view.address ?? this.#path;
  }

  /** Why the database is open for reading only. */
  get readOnlyCause(): WriteFault | undefined {
    return this.#readOnly?.fault;
  }

  /** Also knows of a disk that filled up after the database was opened. */
  fault(): WriteFault | undefined {
    const isFull = this.#diskFull !== undefined || freeBytes(this.#path) < MIN_FREE_BYTES;
    return this.readOnlyCause ?? (isFull ? 'full' : undefined);
  }

  markDiskFull(): void {
    this.#diskFull = { at: performance.now(), freeBytes: freeBytes(this.#path) };
  }

  clearDiskFull(): void {
    this.#diskFull = undefined;
  }

  /** Whether what kept the store from being written may be gone. */
  mayHaveRecovered(): boolean {
    if (this.readOnlyCause === 'read-only') return !isReadOnly(this.#path);
    if (!this.#diskFull) return false;
    const free = freeBytes(this.#path);
    if (free < MIN_FREE_BYTES) return false;
    const hasGrown = Number.isFinite(free) && free >= this.#diskFull.freeBytes + MIN_FREE_BYTES;
    return hasGrown || performance.now() - this.#diskFull.at > RETRY_MS;
  }

  /** Whether another process has written what the present view cannot show. */
  isBehind(): boolean {
    if (!this.#readOnly || this.#readOnly.view.kind === 'shared') return false;
    return this.#readOnly.signature !== fileSignature(this.#path);
  }

  /** For the writer, which must not touch a database that cannot be written. */
  writableAddress(): string {
    if (this.#readOnly && this.#readOnly.view.kind !== 'copy') this.#use(this.#viewFor(this.#readOnly.fault, true));
    return this.address;
  }

  /** Opens for writing if it can, and else for reading. The writer must have stopped. */
  reopen(): void {
    const fault = this.#prepare();
    this.#use(fault && this.#viewFor(fault));
  }

  /** Goes on in a copy, and leaves the database itself alone. The writer must have stopped. */
  useCopy(): void {
    this.#use(this.#viewFor('full', true));
    this.markDiskFull();
  }

  removeCopy(): void {
    this.#readOnly?.view.close();
  }

  #prepare(): WriteFault | undefined {
    this.clearDiskFull();
    if (isReadOnly(this.#path)) return 'read-only';
    try {
      this.notice = prepareDatabase(this.#path) ?? this.notice;
      return undefined;
    } catch (error) {
      // A file that cannot be created, for lack of room or of inodes, is only "unable to open" to SQLite.
      if (!isDiskFull(error) && !(/unable to open/.test(String(error)) && this.fault() === 'full')) throw error;
      this.markDiskFull();
      return 'full';
    }
  }

  #viewFor(fault: WriteFault, needsCopy = false): ReadOnlyState {
    const signature = fileSignature(this.#path);
    const view = openReadOnly(this.#path, { isFull: fault === 'full', needsCopy });
    if (view.isDamaged) this.notice = REBUILT_IN_COPY;
    return { fault, view, signature };
  }

  #use(next: ReadOnlyState | undefined): void {
    const before = this.#readOnly;
    this.#readOnly = next;
    this.database.reopen(this.address);
    before?.view.close();
    this.#onReopened();
  }
}
