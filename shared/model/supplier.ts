import { z } from 'zod';
import { MIN_INTERVAL_SECONDS } from '../base/time.ts';
import { tryOr } from '../base/try-or.ts';
import { doubtSettingsSchema } from './doubt.ts';
import { FINDING_SEVERITIES } from './finding.ts';
import { UPDATE_SETTINGS } from './message.ts';

const WEEK_SECONDS = 7 * 24 * 3600;

function isTimeZone(zone: string): boolean {
  return tryOr(() => Boolean(new Intl.DateTimeFormat('en', { timeZone: zone })), false);
}

export const text = z.string().trim().min(1, 'Must not be empty.');
export const address = text.refine(
  (url) => /^https?:\/\//i.test(url) && URL.canParse(url),
  'Must be an address that starts with http:// or https://.',
);
/** Begins like a date, but would be sent as it stands. */
const MISWRITTEN_DATE = /\{\{date(?=[^}]*:)(?!(?:[+-]\d{1,4}[dhm])?:(?:YY|MM|DD|HH|mm|ss|[^{}YyMDdHhms])+\}\})/;
const withSoundDates = (schema: z.ZodString): z.ZodString =>
  schema.refine(
    (template) => !MISWRITTEN_DATE.test(template),
    'Write a date like {{date:YYYYMMDD}} or {{date-1d:YYYY-MM-DDTHH:mm:ss}}.',
  );
export const seconds = (least: number): z.ZodNumber =>
  z.number().min(least, `Must be ${least} s or more.`).max(WEEK_SECONDS, 'Must be a week or less.');
const headerName = z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'Is not a legal header name.');
const headerValue = z.string().regex(/^[\t\x20-\x7e\xa0-\xff]*$/, 'Holds a character that a header cannot carry.');

/** With a `user` it is the password grant, and without one that of client credentials. */
const oauthSchema = z
  .strictObject({
    kind: z.literal('oauth2'),
    tokenUrl: address,
    clientId: text.optional(),
    user: text.optional(),
    scope: text.optional(),
  })
  .refine(({ clientId, user }) => clientId ?? user, { path: ['clientId'], error: 'Give a client id or a user name.' });

/** The secret of each is kept apart, under the name `password`, `token`, `key` or `client-secret`. */
const authSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('basic'), user: z.string() }),
  z.strictObject({ kind: z.literal('bearer') }),
  z.strictObject({ kind: z.literal('header'), name: headerName }),
  z.strictObject({ kind: z.literal('query'), name: text }),
  z.strictObject({ kind: z.literal('ws-security'), user: text, digest: z.boolean().optional() }),
  oauthSchema,
]);

/** Paths of files. `certificate` is PEM, with its key inside or in `key`, or a .p12 file. */
export const tlsSchema = z.strictObject({
  certificate: text.optional(),
  key: text.optional(),
  authority: text.optional(),
});

/** In `url`, `headers`, `proxy` and `body`, `{{name}}` stands for the supplier's secret of that name. */
const pullFields = {
  url: withSoundDates(address),
  /** For SOAP the content of the request's SOAP body. Otherwise it makes the request a POST. */
  body: withSoundDates(z.string()).optional(),
  intervalSeconds: seconds(MIN_INTERVAL_SECONDS).default(60),
  timeoutSeconds: seconds(0.1).default(30),
  auth: authSchema.optional(),
  headers: z.record(headerName, headerValue).optional(),
  tls: tlsSchema.optional(),
  proxy: address.optional(),
  /**
   * What comes between snapshots: files `N.xml` beside the address, or in answer to If-Modified-Since one delta with
   * all changes, or the next packet.
   */
  increments: z.enum(['numbered', 'modified-since', 'packets']).optional(),
  /** With `increments`, the time between snapshots. Default: an hour. */
  fullPullSeconds: seconds(MIN_INTERVAL_SECONDS).optional(),
  /** The supplier keeps a `metadata.xml` beside the address. */
  heartbeat: z.boolean().optional(),
  /** The supplier's limit. A further request waits for its turn. */
  requestsPerMinute: z.int('Must be a whole number.').min(1, 'Must be 1 or more.').optional(),
  /** Default: true for Mobilithek's host alone. */
  nothingNewOn422: z.boolean().optional(),
};

const httpSchema = z.strictObject({ kind: z.literal('http'), ...pullFields, contentType: headerValue.optional() });

const versionSchema = z.enum(['1', '2', '3']);

/** `url` is the endpoint, or a WSDL that names it. */
const soapSchema = z.strictObject({
  kind: z.literal('soap'),
  ...pullFields,
  version: versionSchema.default('2'),
  soapVersion: z.enum(['1.1', '1.2']).optional(),
  action: headerValue.optional(),
});

export const pullSourceSchema = z.discriminatedUnion('kind', [httpSchema, soapSchema]);

/** What it leaves out is taken from the main address: see `resolveAddress`. */
const furtherAddressSchema = httpSchema.omit({ kind: true }).extend({
  /** What it delivers is kept under this name. */
  name: text.max(60, 'Must be 60 characters or fewer.'),
  timeoutSeconds: seconds(0.1).optional(),
  /** Pulled by SOAP, in this version of DATEX II. */
  soap: versionSchema.optional(),
  action: headerValue.optional(),
  updates: z.enum(UPDATE_SETTINGS).optional(),
});

const addressesSchema = z
  .array(furtherAddressSchema)
  .max(50)
  .superRefine((addresses, context) => {
    const index = addresses.findIndex(({ name }, own) => addresses.findIndex((one) => one.name === name) < own);
    if (index >= 0)
      context.addIssue({ code: 'custom', path: [index, 'name'], message: 'Two addresses have this name.' });
  });

const replyAsSchema = z.strictObject({
  country: text
    .toLowerCase()
    .regex(/^[a-z]{2}$/, 'Must be two letters, like nl.')
    .optional(),
  nationalIdentifier: text
    .max(1024, 'Must be 1,024 characters or fewer.')
    .regex(/^\P{C}*$/u, 'Holds a character that a reply cannot carry.'),
});

export const pushSchema = z.strictObject({
  kind: z.literal('push'),
  host: z.union([z.ipv4(), z.ipv6()], 'Must be an IP address of this computer, or 0.0.0.0.').default('127.0.0.1'),
  /** 0 takes a free port, which is then kept. */
  port: z.int().min(0).max(65535).default(0),
  /** The part of the address that cannot be guessed. */
  token: z
    .string()
    .regex(/^[\w-]{16,}$/, 'Must be 16 or more letters and digits.')
    .optional(),
  /** Asks for Basic authentication, with the secret `push-password`. */
  user: text.optional(),
  allow: z
    .array(z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], 'Must be an IP address or a range like 10.0.0.0/8.'))
    .optional(),
  /** With an `authority`, senders need a client certificate that it has issued. */
  tls: tlsSchema.required({ certificate: true }).optional(),
  /** Silence for longer than this puts the supplier out of sync. */
  keepAliveSeconds: seconds(1).optional(),
  /** How our replies name us. */
  replyAs: replyAsSchema.optional(),
  /** Pulled whenever the supplier is out of sync. */
  snapshot: pullSourceSchema.optional(),
});

const folderSchema = z.strictObject({
  kind: z.literal('folder'),
  path: text,
  intervalSeconds: seconds(MIN_INTERVAL_SECONDS).default(MIN_INTERVAL_SECONDS),
});

const sourceSchema = z.discriminatedUnion('kind', [
  httpSchema,
  soapSchema,
  pushSchema,
  folderSchema,
  z.strictObject({ kind: z.literal('file') }),
]);

export const supplierSettingsSchema = z.strictObject({
  name: text.max(200),
  source: sourceSchema,
  /** Further addresses, each polled at its own pace. */
  addresses: addressesSchema.optional(),
  updates: z.enum(UPDATE_SETTINGS).default('auto'),
  schemaSet: text.optional(),
  rules: z.record(z.string(), z.enum([...FINDING_SEVERITIES, 'off'])).optional(),
  timeZone: text.refine(isTimeZone, 'Must be a time zone like Europe/Amsterdam.').optional(),
  crs: text.optional(),
  longitudeFirst: z.boolean().optional(),
  timesDecide: z.boolean().optional(),
  endPrefixes: z.array(text).optional(),
  doubtAfter: doubtSettingsSchema.optional(),
  /** A folder that gets a copy of each message as it arrives. */
  saveTo: text.optional(),
  paused: z.boolean().optional(),
  demo: z.boolean().optional(),
  /** For a supplier of files: the recording that it is a part of. */
  recording: z.strictObject({ id: text, name: text.max(200), kept: z.boolean().optional() }).optional(),
});

export const supplierSchema = supplierSettingsSchema.extend({ id: z.string().regex(/^[\w-]+$/) });

export type Supplier = z.infer<typeof supplierSchema>;
export type SupplierSettings = z.infer<typeof supplierSettingsSchema>;
/** Settings in which whatever has a default may be left out. With an `id` they replace that supplier's. */
export type SupplierInput = z.input<typeof supplierSettingsSchema> & { id?: string };
export type Source = Supplier['source'];
export type PullSource = z.infer<typeof pullSourceSchema>;
export type FurtherAddress = z.infer<typeof furtherAddressSchema>;
export type OAuth = z.infer<typeof oauthSchema>;
export type SoapSource = z.infer<typeof soapSchema>;
export type PushSource = z.infer<typeof pushSchema>;
export type ReplyAs = z.infer<typeof replyAsSchema>;
export type FolderSource = z.infer<typeof folderSchema>;
export type TlsFiles = z.infer<typeof tlsSchema>;

/** Mobilithek answers 422 while it has no packet. From anybody else it means that the request was refused. */
export function takes422ForNothingNew({ url, nothingNewOn422 }: PullSource): boolean {
  return nothingNewOn422 ?? /(?:^|\.)mobilithek\.info$/.test(URL.parse(url)?.hostname ?? '');
}
