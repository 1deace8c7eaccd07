import { declaredType } from '../../../shared/schema/typing.ts';
import type { XmlElement } from '../../../shared/xml/element.ts';
import { declarationsAt } from '../../../shared/xml/tags.ts';
import { isBlank, LESS, nameEnd } from '../markup.ts';
import { BATCH_NAMESPACE, type CompiledSchema, UNTYPED } from './compiled-schema.ts';
import { parseAndValidate } from './libxml.ts';

/** One of libxml2's errors, with its path from the element that was validated. */
export interface RawError {
  steps: string[];
  message: string;
}

const PREFIX = 'datexViewerBatch';
/** Most batches fit. A new buffer for each would cost more in page faults than the copying does. */
const scratch = Buffer.allocUnsafe(1024 * 1024);

/** Copies an element under another name. One whose end tag does not match must reach libxml2 as it is. */
function copyRenamed(part: Buffer, name: string, target: Buffer, start: number): number {
  const afterName = nameEnd(part, 1);
  const endTag = part.lastIndexOf(LESS);
  const afterEndName = endTag + 1 + afterName;
  const closes = () =>
    afterEndName < part.length &&
    part.compare(part, 1, afterName, endTag + 2, afterEndName) === 0 &&
    isBlank(part.subarray(afterEndName, -1));
  if (endTag > 0 && !closes()) return start + part.copy(target, start);
  let end = start + target.write(`<${name}`, start, 'latin1');
  end += part.copy(target, end, afterName, endTag || part.length);
  return endTag ? end + target.write(`</${name}>`, end, 'latin1') : end;
}

/**
 * Validates elements that stand where `place` does, each against the type that the schema gives that place, and
 * returns the errors of each. Without a schema it only checks that they are well-formed. Throws `NotWellFormed`.
 */
export function validateBatch(schema: CompiledSchema | undefined, place: XmlElement, parts: Buffer[]): RawError[][] {
  const name = `${PREFIX}:${schema?.elementFor.get(declaredType(schema.model, place) ?? '') ?? UNTYPED}`;
  const start = `<${PREFIX}:batch xmlns:${PREFIX}="${BATCH_NAMESPACE}"${declarationsAt(place.parent)}>`;
  const end = `</${PREFIX}:batch>`;
  const size = parts.reduce((sum, part) => sum + part.length + 2 * name.length, Buffer.byteLength(start + end));
  const batch = size <= scratch.length ? scratch : Buffer.allocUnsafe(size);
  let length = batch.write(start);
  for (const part of parts) length = copyRenamed(part, name, batch, length);
  length += batch.write(end, length);

  const errors = parts.map((): RawError[] => []);
  for (const { xpath = '', message } of parseAndValidate(batch.subarray(0, length), schema?.validator)) {
    const [, , first = '', ...steps] = xpath.split('/');
    errors[Number(/\[(\d+)\]$/.exec(first)?.[1] ?? 1) - 1]?.push({ steps, message });
  }
  return errors;
}
