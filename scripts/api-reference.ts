import { writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { INPUTS, type Input } from '../electron/api/input.ts';
import { selectionSchema } from '../electron/api/message-selection.ts';
import { createApi, type RunningWorkspace } from '../electron/app/api.ts';
import { partnerSettingsSchema, publicationSettingsSchema } from '../shared/model/publication.ts';
import { supplierSettingsSchema } from '../shared/model/supplier.ts';
import { filterSchema } from '../shared/publications/situations/filter/filter.ts';
import { DESCRIPTIONS } from './api-descriptions.ts';

export const REFERENCE_FILE = new URL('../docs/api.md', import.meta.url);

const INTRODUCTION = `# API

<!-- Generated from the routes and scripts/api-descriptions.ts by \`node scripts/api-reference.ts\`. -->

The interface does everything through these routes, and a program can use them on the
[browser host](install.md#the-browser-host), whose first line of output holds the port and the token.

    datex-viewer serve --demo --port 8080
    curl --header "Authorization: Bearer TOKEN" http://127.0.0.1:8080/api/suppliers

- All routes are under \`/api\`. A body is JSON, sent as \`application/json\`, unless the route says otherwise.
- \`?\` marks what may be left out, and \`=\` gives a default.
- Times are milliseconds since 1970, and \`asOf\` is a time of receipt. A supplier is given by its id.
- A refusal is \`{ "error": "…" }\` with a 4xx status. The answers' types are in \`shared/model\`.
- \`secrets\` are given by name and never returned. One that is left out stays as stored. \`allowPlainSecrets\` allows
  [plain text](suppliers.md#secrets) where the key store is locked.`;

type Schema = z.core.JSONSchema.JSONSchema;

const jsonSchemaOf = (schema: z.ZodType): Schema =>
  z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    // A query's `true` and `false` are strings on their way in.
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodCodec && zodSchema.out instanceof z.ZodBoolean) jsonSchema.type = 'boolean';
    },
  });

/** Sets of fields that several routes take. Each is written out once: at the end of the page, or at `link`. */
const SHAPES = [
  { name: 'Supplier', schema: supplierSettingsSchema, link: 'suppliers.md#settings-files' },
  { name: 'Selection', schema: selectionSchema, about: 'Messages by id, or else all that match the other fields.' },
  {
    name: 'Filter',
    schema: filterSchema,
    about:
      'A record must pass every part, and an empty list lets all pass. `area` is west, south, east and north. `zone` is a polygon of longitudes and latitudes, or with `metres` a corridor.',
  },
  { name: 'Publication', schema: publicationSettingsSchema, about: 'What is [published](publishing.md), and where.' },
  { name: 'Partner', schema: partnerSettingsSchema, about: 'A client that pulls, or that is pushed to.' },
].map((shape) => ({ ...shape, schema: jsonSchemaOf(shape.schema) }));

function typeOf(schema: Schema | boolean | undefined): string {
  if (typeof schema !== 'object') return 'any';
  const { type, items, prefixItems, anyOf = schema.oneOf } = schema;
  const values = 'const' in schema ? [schema.const] : schema.enum;
  if (values) return values.map((value) => `\`${value}\``).join(' / ');
  if (anyOf) return [...new Set(anyOf.map(typeOf))].join(' or ');
  if (prefixItems) return `[${prefixItems.map(typeOf).join(', ')}]`;
  if (type === 'array') return `list of ${typeOf(items as Schema)}`;
  if (schema.properties) return `{ ${fieldsOf(schema).join(', ')} }`;
  if (type === 'object') return `map of ${typeOf(schema.additionalProperties)}`;
  return schema.format === 'date-time' ? 'ISO 8601' : [...new Set([type ?? 'any'].flat())].join(' or ');
}

function fieldOf({ properties, required }: Schema, name: string): string {
  const schema = properties?.[name] as Schema;
  const usual = typeof schema.default === 'object' ? Object.values(schema.default ?? {}).join(', ') : schema.default;
  const mark = required?.includes(name) ? '' : '?';
  return `\`${name}${mark}\` ${typeOf(schema)}${usual === undefined || usual === '' ? '' : ` = \`${usual}\``}`;
}

function fieldsOf(schema: Schema): string[] {
  const { properties = {} } = schema;
  const shape = SHAPES.find(({ schema: { properties: wanted = {} } }) =>
    Object.keys(wanted).every((name) => isDeepStrictEqual(wanted[name], properties[name])),
  );
  const own = Object.keys(properties).filter((name) => !shape?.schema.properties?.[name]);
  const shared = shape ? [`[${shape.name}](${shape.link ?? `#${shape.name.toLowerCase()}`})`] : [];
  return [...shared, ...own.map((name) => fieldOf(schema, name))];
}

function takenBy({ target, schema }: Input): string[] {
  const fields = target === 'param' ? [] : fieldsOf(jsonSchemaOf(schema));
  return fields.length ? [`${target === 'query' ? 'Query' : 'Body'}: ${fields.join(', ')}`] : [];
}

/** A route's own text names the parts of its path, so only a choice of values is worth adding. */
function choicesInPath({ target, schema }: Input): string[] {
  const parts = target === 'param' ? Object.entries(jsonSchemaOf(schema).properties ?? {}) : [];
  return parts.flatMap(([name, part]) => ((part as Schema).enum ? [`\n\`:${name}\` is ${typeOf(part)}.`] : []));
}

/** Each route, as "GET /suppliers", with what it checks. No route is called, so a stand-in serves as every service. */
export function routes(): Map<string, Input[]> {
  const idle: unknown = new Proxy(() => {}, { get: (_, key) => (key === 'dataDir' ? '' : idle), apply: () => idle });
  const found = new Map<string, Input[]>();
  for (const { method, path, handler } of createApi(idle as RunningWorkspace).routes) {
    const route = `${method} ${path.replace(/^\/api/, '')}`;
    const input = INPUTS.get(handler);
    found.set(route, [...(found.get(route) ?? []), ...(input ? [input] : [])]);
  }
  return found;
}

export function apiReference(): string {
  const inputs = routes();
  const groups = Object.entries(DESCRIPTIONS).map(([title, described]) => {
    const rows = Object.entries(described).map(
      ([route, does]) => `| \`${route}\` | ${does} | ${inputs.get(route)?.flatMap(takenBy).join('. ')} |`,
    );
    const choices = new Set(Object.keys(described).flatMap((route) => inputs.get(route)?.flatMap(choicesInPath) ?? []));
    return [`## ${title}\n`, '| Route | Does | Takes |', '| --- | --- | --- |', ...rows, ...choices].join('\n');
  });
  const shapes = SHAPES.filter(({ about }) => about).map(({ name, about, schema }) => {
    const fields = Object.keys(schema.properties ?? {}).map((field) => `- ${fieldOf(schema, field)}`);
    return `### ${name}\n\n${about}\n\n${fields.join('\n')}`;
  });
  return `${[INTRODUCTION, ...groups, '## Shared fields', ...shapes].join('\n\n')}\n`;
}

if (import.meta.main) writeFileSync(REFERENCE_FILE, apiReference());
