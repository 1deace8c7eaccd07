import { z } from 'zod';

const pathsSchema = z.object({ paths: z.base64() });

/**
 * What a second start tells the running app. It is one Base64 string, because the running app crashes on data that holds
 * a zero byte, as a list or a text beyond Latin-1 can (electron/electron#52020).
 */
export const encodeLaunchPaths = (paths: string[]): z.infer<typeof pathsSchema> => ({
  paths: Buffer.from(JSON.stringify(paths)).toString('base64'),
});

/** Gives no paths for data in another form, as another release may send it. */
export function decodeLaunchPaths(data: unknown): string[] {
  try {
    return z.array(z.string()).parse(JSON.parse(Buffer.from(pathsSchema.parse(data).paths, 'base64').toString()));
  } catch {
    return [];
  }
}
