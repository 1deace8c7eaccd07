import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { tryOr } from '../../../shared/base/try-or.ts';
import { syncFolder, writeDurably } from './disk.ts';

export interface CheckpointName {
  /** The supplier's last message when it was made. */
  messageId: string;
  supplierId: string;
}

const FILE_NAME = /^([\w-]+)\.(.+)\.json\.gz$/;

/** For each supplier that has lost messages to a clean-up, what a rebuild could not work out from those left. */
export class Checkpoints {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  #path = ({ messageId, supplierId }: CheckpointName): string =>
    join(this.#folder, `${messageId}.${encodeURIComponent(supplierId)}.json.gz`);

  /** Oldest first. */
  list(): CheckpointName[] {
    const nameOf = (file: string): CheckpointName[] => {
      const [, messageId, supplierId] = FILE_NAME.exec(file) ?? [];
      return messageId && supplierId ? [{ messageId, supplierId: decodeURIComponent(supplierId) }] : [];
    };
    return tryOr(() => readdirSync(this.#folder).sort().flatMap(nameOf), []);
  }

  /** Undefined for one that is gone or damaged. */
  read<Content>(name: CheckpointName): Content | undefined {
    return tryOr(() => JSON.parse(gunzipSync(readFileSync(this.#path(name))).toString()), undefined);
  }

  /** Replaces the supplier's earlier one, once this is on the disk. */
  async write(name: CheckpointName, content: unknown): Promise<void> {
    const draft = `${this.#path(name)}.${process.pid}.tmp`;
    mkdirSync(this.#folder, { recursive: true });
    try {
      await writeDurably(draft, gzipSync(JSON.stringify(content), { level: 1 }));
      renameSync(draft, this.#path(name));
    } finally {
      rmSync(draft, { force: true });
    }
    await syncFolder(this.#folder);
    this.remove(name.supplierId, name.messageId);
  }

  remove(supplierId: string, before?: string): void {
    for (const name of this.list()) {
      const isOutdated = name.supplierId === supplierId && (before === undefined || name.messageId < before);
      if (isOutdated) rmSync(this.#path(name), { force: true });
    }
  }
}
