import { statSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import { type Partner, type Publication, publicationSchema } from '../../shared/model/publication.ts';
import { readJsonFile, writeJsonFile } from '../platform/files/json-file.ts';
import { UserError } from '../platform/user-error.ts';

export interface PublicationsFile {
  /** Also shows what another process has saved. Throws where the file is damaged. */
  list(): Publication[];
  /** Changes are queued. One that throws changes nothing. */
  change(edit: (publications: Publication[]) => Promise<Publication[]> | Publication[]): Promise<void>;
}

const fileSchema = z.object({ publications: z.array(publicationSchema) });

export const PARTNER_SECRETS = ['password', 'passphrase'];
export const SERVER_PASSPHRASE = 'push-passphrase';

/** Whose secrets they are. The word keeps a supplier's environment variable from going to a partner of its name. */
export const secretOwnerOf = (owner: Partner | Publication): { id: string; name: string } => {
  const word = 'delivery' in owner ? 'partner' : 'publication';
  return { id: `${word}-${owner.id}`, name: `${word} ${owner.name}` };
};

export function openPublicationsFile(dataDir: string): PublicationsFile {
  const path = join(dataDir, 'publications.json');
  const enqueue = pLimit(1);
  let read: { stamp: string; publications: Publication[] } | undefined;

  function list(): Publication[] {
    const stats = statSync(path, { throwIfNoEntry: false });
    const stamp = `${stats?.ino} ${stats?.mtimeMs} ${stats?.size}`;
    try {
      if (read?.stamp !== stamp) read = { stamp, publications: readJsonFile(path, fileSchema)?.publications ?? [] };
      return read.publications;
    } catch (error) {
      throw new UserError(`${(error as Error).message} Mend the file, or delete it.`, 409);
    }
  }

  return {
    list,
    change: (edit) =>
      enqueue(async () => {
        await writeJsonFile(path, { publications: await edit(list()) });
        read = undefined;
      }),
  };
}
