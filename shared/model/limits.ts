import { z } from 'zod';

const MEBIBYTE = 1024 * 1024;
const bytes = z.int().positive();

export const limitsSchema = z.object({
  /** One message, after decompression. */
  messageBytes: bytes.default(2048 * MEBIBYTE),
  /** One situation or other piece, and all of a message that lies outside its pieces. */
  pieceBytes: bytes.max(256 * MEBIBYTE).default(64 * MEBIBYTE),
  /** Elements, attributes and references in one piece, and outside the pieces. Each takes some hundred bytes. */
  pieceNodes: z.int().min(1000).max(100_000_000).default(1_000_000),
  nesting: z.int().min(10).max(250).default(200),
  findingsPerRule: z.int().positive().default(1000),
});
export type Limits = z.infer<typeof limitsSchema>;

export const retentionSchema = z.object({
  /** Messages with their findings, and the history of records. */
  days: z.number().positive().default(30),
  archiveBytes: bytes.default(5120 * MEBIBYTE),
  /** Above it, the oldest history and messages go first. Live records stay. */
  databaseBytes: bytes.default(2048 * MEBIBYTE),
  /** The exchange log. */
  logDays: z.number().positive().default(7),
});
export type Retention = z.infer<typeof retentionSchema>;
