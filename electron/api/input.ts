import { zValidator } from '@hono/zod-validator';
import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { z } from 'zod';
import type { Supplier } from '../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { UserError } from '../platform/user-error.ts';

export interface Input {
  target: 'json' | 'query' | 'param';
  schema: z.ZodType;
}

/** What each of `input`'s handlers checks. The API's reference is written from it. */
export const INPUTS = new WeakMap<object, Input>();

/** Checks one part of a request, and refuses it with a sentence that names each field at fault. */
export function input<Target extends Input['target'], Schema extends z.ZodType>(target: Target, schema: Schema) {
  const handler = zValidator(target, schema, (result): undefined => {
    if (result.success) return;
    const faults = result.error.issues.map(({ path, message }) =>
      path.length ? `${path.join('.')}: ${message}` : message,
    );
    throw new UserError(faults.join('; '));
  });
  INPUTS.set(handler, { target, schema });
  return handler;
}

export const attemptQuery = z.object({
  to: z.coerce.number().optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(200),
});

export const idParam = input('param', z.object({ id: z.string() }));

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

export const noSuchSupplier = (): UserError =>
  new UserError('There is no such supplier. It may have been removed.', 404);

export function knownSupplier(suppliers: SupplierDirectory, id: string): Supplier {
  const supplier = suppliers.get(id);
  if (!supplier) throw noSuchSupplier();
  return supplier;
}
