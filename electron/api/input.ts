import { zValidator } from '@hono/zod-validator';
import { z } from 'zod';
import { UserError } from '../platform/user-error.ts';

/** Checks one part of a request, and refuses it with a sentence that names each field at fault. */
export const input = <Target extends 'json' | 'query' | 'param', Schema extends z.ZodType>(
  target: Target,
  schema: Schema,
) =>
  zValidator(target, schema, (result): undefined => {
    if (result.success) return;
    const faults = result.error.issues.map(({ path, message }) =>
      path.length ? `${path.join('.')}: ${message}` : message,
    );
    throw new UserError(faults.join('; '));
  });

export const idParam = input('param', z.object({ id: z.string() }));
