import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { UserError } from '../platform/user-error.ts';

/** `what` starts a sentence, as in "A schema". */
export function uploadLimit(bytes: number, what: string): MiddlewareHandler {
  return bodyLimit({
    maxSize: bytes,
    onError: () => {
      throw new UserError(`${what} may have at most ${bytes / 2 ** 20} MiB.`);
    },
  });
}

/** The content of each file in the form field `files`, by its name. Never empty. */
export async function uploadedFiles(request: Request, whatToSend: string): Promise<Map<string, Buffer>> {
  const form = await request.formData().catch(() => undefined);
  const files = form?.getAll('files').filter((file) => typeof file !== 'string') ?? [];
  if (!files.length) throw new UserError(`Send ${whatToSend} as the form field "files".`);
  return new Map(
    await Promise.all(files.map(async (file) => [file.name, Buffer.from(await file.arrayBuffer())] as const)),
  );
}
