import { z } from 'zod';
import { limitsSchema, retentionSchema } from './limits.ts';

const WEB_ADDRESS = /^https?:\/\/[^\s/?#]+(?:[/?#]\S*)?$/i;

const baseMapSchema = z
  .strictObject({
    kind: z.enum(['osm', 'xyz', 'wms', 'none']).default('osm'),
    /** For `xyz` a template with {z}, {x} and {y}; for `wms` the service's address. */
    url: z.string().trim().optional(),
    /** WMS layer names, separated by commas. */
    layers: z.string().trim().optional(),
    /** Plain text. */
    attribution: z.string().optional(),
  })
  .superRefine(({ kind, url = '', layers }, context) => {
    const fault = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    if (kind !== 'xyz' && kind !== 'wms') return;
    if (!WEB_ADDRESS.test(url)) fault('url', 'Give an address that starts with http:// or https://.');
    else if (kind === 'xyz' && !(url.includes('{z}') && url.includes('{x}') && url.includes('{y}'))) {
      fault('url', 'The address needs the placeholders {z}, {x} and {y}.');
    }
    if (kind === 'wms' && !layers) fault('layers', 'Name at least one layer.');
  });
export type BaseMap = z.infer<typeof baseMapSchema>;

const proxySchema = z
  .string()
  .trim()
  .regex(WEB_ADDRESS, 'Give an address such as http://proxy.example:3128.')
  .refine(
    (address) => !address.includes('@'),
    'Settings hold no password. For a proxy that needs one, set the HTTPS_PROXY environment variable instead.',
  );

export const settingsSchema = z.strictObject({
  theme: z.enum(['system', 'light', 'dark']).default('system'),
  /** The preferred language of comments, such as `nl`. Default: the system's. */
  language: z
    .string()
    .regex(/^[a-z]{2,3}$/, 'Give a language code such as en or nl.')
    .optional(),
  alertSound: z.boolean().default(false),
  /** Closing the desktop window leaves the app polling from the tray. */
  keepInTray: z.boolean().default(false),
  baseMap: baseMapSchema.prefault({}),
  tileCacheBytes: z
    .int()
    .positive()
    .default(256 * 1024 * 1024),
  /** Overrides the proxy that the environment names. */
  proxy: proxySchema.optional(),
  limits: limitsSchema.strict().prefault({}),
  retention: retentionSchema.strict().prefault({}),
});
export type Settings = z.infer<typeof settingsSchema>;

type MergePatch<Value> = Value extends object ? { [Key in keyof Value]?: MergePatch<Value[Key]> | null } : Value;

/** A JSON merge patch (RFC 7396): what it leaves out stays, and null restores the default. */
export type SettingsPatch = MergePatch<Settings>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});
