import type { z } from 'zod';
import {
  type PullSource,
  type Source,
  type SupplierSettings,
  supplierSettingsSchema,
} from '../../../../shared/model/supplier.ts';

const PULL = { url: '', intervalSeconds: 60, timeoutSeconds: 30 };

export const NEW_SUPPLIER: SupplierSettings = { name: '', source: { kind: 'http', ...PULL }, updates: 'auto' };

/** Keeps what the two pull profiles have in common. */
export function asPull(source: Source | undefined, kind: PullSource['kind']): PullSource {
  if (source?.kind === kind) return source;
  if (source?.kind === 'http') {
    const { body: _body, contentType: _contentType, ...common } = source;
    return { ...common, kind: 'soap', version: '2' };
  }
  if (source?.kind !== 'soap') return kind === 'soap' ? { kind, ...PULL, version: '2' } : { kind, ...PULL };
  const { version: _version, soapVersion: _soapVersion, action: _action, body: _body, auth, ...common } = source;
  return { ...common, kind: 'http', auth: auth?.kind === 'ws-security' ? undefined : auth };
}

export function asKind(source: Source, kind: Source['kind']): Source {
  if (kind === 'push') return { kind, host: '127.0.0.1', port: 0 };
  if (kind === 'folder') return { kind, path: '', intervalSeconds: 5 };
  return kind === 'file' ? { kind } : asPull(source, kind);
}

/** The name that a supplier gets where none is typed. */
export function suggestedName({ source }: SupplierSettings): string {
  if (source.kind === 'folder') return source.path.split(/[\\/]/).findLast(Boolean) ?? '';
  return 'url' in source ? (URL.parse(source.url)?.hostname ?? '') : '';
}

interface CheckedDraft {
  settings?: SupplierSettings;
  /** By the field's path, with dots. */
  errors: [path: string, message: string][];
}

export function messageOf(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_key') return 'Write each header as "Name: value".';
  return issue.code === 'invalid_type' ? 'Must be filled in with a fitting value.' : issue.message;
}

export function checkDraft(draft: SupplierSettings): CheckedDraft {
  const { data, error } = supplierSettingsSchema.safeParse({
    ...draft,
    name: draft.name.trim() || suggestedName(draft),
  });
  return { settings: data, errors: error?.issues.map((issue) => [issue.path.join('.'), messageOf(issue)]) ?? [] };
}
