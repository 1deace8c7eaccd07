import type { SchemaSetInfo } from '../../../electron/reference/schemas/loaded-set.ts';
import { api, unwrap } from '../../platform/api/client.ts';

export const SCHEMA_FILES = '.xsd,.json,.zip';

/** The set is called after its folder or its first file. */
export function uploadSchemas(files: File[]): Promise<SchemaSetInfo[]> {
  const folder = files[0]?.webkitRelativePath.split('/')[0];
  const body = new FormData();
  for (const file of files) {
    if (!folder) body.append('files', file);
    else if (/\.(xsd|json)$/i.test(file.name))
      body.append('files', file, file.webkitRelativePath.slice(folder.length + 1));
  }
  if (!body.has('files')) return Promise.reject(new Error(`${folder} holds no XML schema (.xsd) and no JSON Schema.`));
  return unwrap(api.schemas.imports.upload.$post({ query: { name: folder || undefined } }, { init: { body } }));
}
