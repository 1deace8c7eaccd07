import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readdir, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { HOUR, type Time } from '../../../shared/base/time.ts';
import { tryOr } from '../../../shared/base/try-or.ts';
import type { Bytes } from '../../platform/bytes/byte-reader.ts';
import { MESSAGE_START } from '../../platform/bytes/unreadable.ts';
import { writeJsonFile } from '../../platform/files/json-file.ts';
import { Checkpoints } from './checkpoints.ts';
import { syncFolder, writeDurably } from './disk.ts';
import { FrameWriter } from './frame-writer.ts';
import { FRAME_BYTES, hashAfterFirstFrame, readFrames } from './frames.ts';
import { type Body, dayOf, type Receipt } from './receipt.ts';
import { type SpoolOptions, spool } from './spool.ts';

/** A body in a temporary file, before its receipt is written. */
export interface Draft {
  body: Body;
  path: string;
}

const ABANDONED_AFTER_MS = HOUR;

const namesIn = async (folder: string): Promise<string[]> => (await readdir(folder).catch(() => [])).sort();

function removeIfUntouched(path: string, since: Time): void {
  if (Math.floor(statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) <= since) rmSync(path, { force: true });
}

/**
 * Messages as received, in plain files that outlive the database: `bodies/<sha256>.zst`, one for all identical
 * messages, and `receipts/<day>/<id>.json`, one for each delivery. A tiny body stands in its receipt.
 */
export class Archive {
  readonly checkpoints: Checkpoints;
  readonly #bodies: string;
  readonly #receipts: string;
  readonly #removalMark: string;

  constructor(folder: string) {
    this.checkpoints = new Checkpoints(join(folder, 'checkpoints'));
    this.#bodies = join(folder, 'bodies');
    this.#receipts = join(folder, 'receipts');
    this.#removalMark = join(folder, 'removal-unfinished');
  }

  #bodyPath = (sha256: string): string => join(this.#bodies, `${sha256}.zst`);
  #receiptPath = (id: string): string => join(this.#receipts, dayOf(id), `${id}.json`);

  async draft(bytes: Bytes, options: SpoolOptions): Promise<Draft> {
    const path = join(this.#bodies, `${randomUUID()}.tmp`);
    const frames = new FrameWriter(path, options.onLarge);
    try {
      return { body: await spool(bytes, frames, options), path };
    } catch (error) {
      frames.discard();
      throw error;
    }
  }

  /** When this resolves, the delivery survives a crash or a power cut. */
  async commit(draft: Draft, receipt: Receipt): Promise<void> {
    const path = this.#receiptPath(receipt.id);
    const hasFile = receipt.packed === undefined;
    if (hasFile) this.#placeBody(draft);
    if (mkdirSync(dirname(path), { recursive: true })) await syncFolder(this.#receipts);
    try {
      const written = writeDurably(path, JSON.stringify(receipt));
      await Promise.all([written, syncFolder(dirname(path)), hasFile && syncFolder(this.#bodies)]);
    } catch (error) {
      rmSync(path, { force: true });
      throw error;
    }
  }

  #placeBody({ body, path }: Draft): void {
    try {
      // Replacing an identical body renews its date, which tells a clean-up that it is in use again.
      renameSync(path, this.#bodyPath(body.sha256));
    } catch (error) {
      rmSync(path, { force: true });
      if (!existsSync(this.#bodyPath(body.sha256))) throw error;
    }
  }

  read({ sha256, size, packed }: Pick<Body, 'sha256' | 'size' | 'packed'>, offset = 0): AsyncGenerator<Buffer> {
    return readFrames(packed === undefined ? this.#bodyPath(sha256) : Buffer.from(packed, 'base64'), size, offset);
  }

  /** Whether two bodies of one size are the same after their first frames. Nothing is unpacked. */
  async haveSameRest(one: Body, other: Body): Promise<boolean> {
    if (one.size <= FRAME_BYTES) return true;
    return (
      (await hashAfterFirstFrame(this.#bodyPath(one.sha256))) ===
      (await hashAfterFirstFrame(this.#bodyPath(other.sha256)))
    );
  }

  #readReceipt(id: string): Receipt | undefined {
    return tryOr(() => JSON.parse(readFileSync(this.#receiptPath(id), 'utf8')), undefined);
  }

  /** Undefined for one that a crash left half written: it was never acknowledged. */
  receipt(id: string): Receipt | undefined {
    const receipt = this.#readReceipt(id);
    if (!receipt || receipt.packed !== undefined || existsSync(this.#bodyPath(receipt.sha256))) return receipt;
    const message = `Its file archive/bodies/${receipt.sha256}.zst is missing from the data folder.`;
    return { ...receipt, isLost: true, failure: { rule: 'xml', message, spot: MESSAGE_START } };
  }

  async amend(id: string, change: Partial<Receipt>): Promise<void> {
    const receipt = this.#readReceipt(id);
    if (receipt) await writeJsonFile(this.#receiptPath(id), { ...receipt, ...change });
  }

  /** The ids of all receipts, oldest first, a day at a time. */
  async *idsByDay(): AsyncGenerator<{ day: string; ids: string[] }> {
    for (const day of await namesIn(this.#receipts)) {
      const names = await namesIn(join(this.#receipts, day));
      yield { day, ids: names.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -'.json'.length)) };
    }
  }

  hasReceipt = (id: string): boolean => existsSync(this.#receiptPath(id));
  storedAt = (sha256: string): Time | undefined => {
    const modified = statSync(this.#bodyPath(sha256), { throwIfNoEntry: false })?.mtimeMs;
    return modified && Math.floor(modified);
  };

  /** Marks that the database may list messages whose files were removed. An empty file fits on a full disk. */
  markRemoval(): void {
    // With no free inode this fails, and the call after the first removal succeeds.
    if (!this.hasRemovalMark()) tryOr(() => writeFileSync(this.#removalMark, ''), undefined);
  }

  hasRemovalMark = (): boolean => existsSync(this.#removalMark);
  clearRemovalMark = (): void => rmSync(this.#removalMark, { force: true });

  removeReceipt(id: string): void {
    rmSync(this.#receiptPath(id), { force: true });
  }

  /** Leaves a body that came again after `lastReceivedAt`: its new delivery may not be in the database yet. */
  removeBody(sha256: string, lastReceivedAt: Time): void {
    removeIfUntouched(this.#bodyPath(sha256), lastReceivedAt);
  }

  /** Removes what crashes and cancelled work left behind, and the folders of days with nothing left. */
  async removeLeftovers(isNeeded: (sha256: string) => boolean): Promise<void> {
    const abandoned = Date.now() - ABANDONED_AFTER_MS;
    for (const name of await namesIn(this.#bodies)) {
      if (!isNeeded(name.replace(/\.zst$/, ''))) removeIfUntouched(join(this.#bodies, name), abandoned);
    }
    // `rmdir` fails on a folder that is not empty. The last day's is skipped, as it may be about to be written to.
    for (const day of (await namesIn(this.#receipts)).slice(0, -1))
      await rmdir(join(this.#receipts, day)).catch(() => {});
  }
}
