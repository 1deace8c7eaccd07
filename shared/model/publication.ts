import { z } from 'zod';
import type { Time } from '../base/time.ts';
import type { Problem } from './attempt.ts';
import { playOptionsSchema } from './publishing.ts';
import { address, pushSchema, seconds, text, tlsSchema } from './supplier.ts';

export const UPDATE_MODES = ['snapshot', 'situation', 'record'] as const;
export const DEFAULT_KEEP_ALIVE_SECONDS = 60;
/** Stands for a partner's id: those who pull and are no partner. */
export const OTHERS = 'others';

const id = z.string().regex(/^[\w-]+$/);
const name = text.max(200);
/** Basic authentication, with the secret `password`. */
const user = text.regex(/^[^:]*$/, 'Must not hold a colon.').optional();

/** Rises when a secret changes, which the process that publishes must then read again. */
const revision = z.int().optional();

const pullingSchema = z
  .strictObject({
    kind: z.literal('pull'),
    user,
    /** The path of its client certificate, or of the authority that issues only its certificates. */
    certificate: text.optional(),
    allow: pushSchema.shape.allow,
  })
  .refine((one) => one.user ?? one.certificate, { path: ['user'], error: 'Give a user name or a certificate.' });

const pushedSchema = z.strictObject({
  kind: z.literal('push'),
  url: address.refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), 'Put the user name and password in their own fields.'),
  user,
  /** Our client certificate, with the secret `passphrase`. */
  tls: tlsSchema.optional(),
  /** Default: a recording's messages as they are, and snapshots of live records. */
  updates: z.enum(UPDATE_MODES).optional(),
  /** 0 for none. */
  keepAliveSeconds: seconds(0).optional(),
  /** Default: on occurrence. */
  periodSeconds: seconds(1).optional(),
});

export const partnerSettingsSchema = z.strictObject({
  name,
  delivery: z.discriminatedUnion('kind', [pullingSchema, pushedSchema]),
});

export const publicationSettingsSchema = z.strictObject({
  name,
  source: z.discriminatedUnion('kind', [
    playOptionsSchema.extend({ kind: z.literal('recording'), recordingId: text }),
    z.strictObject({ kind: z.literal('supplier'), supplierId: text, viewId: text.optional() }),
  ]),
  host: pushSchema.shape.host,
  /** 0 takes a free port, which is then kept. */
  port: pushSchema.shape.port,
  /** The server's certificate, with the secret `push-passphrase`. */
  tls: tlsSchema.omit({ authority: true }).required({ certificate: true }).optional(),
  /** Whoever has the address may pull. Adding a partner that pulls turns it off. */
  open: z.boolean().default(true),
  soapWrapper: z.boolean().optional(),
  paused: z.boolean().optional(),
});

export const publicationSchema = publicationSettingsSchema.extend({
  id,
  /** The part of the address that cannot be guessed. */
  token: pushSchema.shape.token.unwrap(),
  revision,
  /** Rises when a recording is to start again. */
  plays: z.int().optional(),
  partners: z.array(partnerSettingsSchema.extend({ id, revision })).default([]),
});

/** What we publish, where, and to whom. It is kept across restarts. */
export type Publication = z.infer<typeof publicationSchema>;
export type PublicationSettings = z.infer<typeof publicationSettingsSchema>;
export type Partner = Publication['partners'][number];
export type PartnerSettings = z.infer<typeof partnerSettingsSchema>;
export type PullDelivery = z.infer<typeof pullingSchema>;
export type PushDelivery = z.infer<typeof pushedSchema>;

/** Something that a client should do better. */
export interface ClientFault extends Problem {
  count: number;
  lastSeen: Time;
}

/** Since the publication was started. */
export interface PartnerState {
  lastSuccess: Time | null;
  problem: Problem | null;
  /** How many of its requests or acknowledgements were judged. */
  judged: number;
  faults: ClientFault[];
}

export interface PublicationState {
  /** `withheld`: the source has nothing that may be passed on. `elsewhere`: another process has the data folder. */
  status: 'publishing' | 'withheld' | 'failing' | 'starting' | 'paused' | 'elsewhere';
  problem: Problem | null;
  /** `of` is the length of a recording. */
  message: { number: number; of: number | null; name: string; since: Time } | null;
  /** By id, with `OTHERS`. */
  partners: Record<string, PartnerState>;
}

export interface PublicationOverview extends PublicationState {
  publication: Publication;
  /** Of its `content.xml`. */
  url: string;
}
