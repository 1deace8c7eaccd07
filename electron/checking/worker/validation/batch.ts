import type { XmlElement } from '../../../../shared/document/element.ts';
import { declarationsAt } from '../../../../shared/document/tags.ts';
import { declaredType } from '../../../../shared/schema/typing.ts';
import { isBlank, LESS, nameEnd } from '../../markup.ts';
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

/** One step of a path from libxml2. `*` stands for any element, and counts them all. */
export function readStep(step: string): { name: string; index: number } {
  const [name = '', ordinal = '1'] = step.split(/[[\]]/);
  return { name, index: Number(ordinal) - 1 };
}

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
 * Validates children of one element, each against the type that the schema gives its place, and returns the errors of
 * each. One place may stand for all. Without a schema it only checks that they are well-formed. Throws `NotWellFormed`.
 */
export function validateBatch(schema: CompiledSchema | undefined, places: XmlElement[], parts: Buffer[]): RawError[][] {
  const names = places.map(
    (place) => `${PREFIX}:${schema?.elementFor.get(declaredType(schema.model, place) ?? '') ?? UNTYPED}`,
  );
  const nameOf = (index: number): string => (names[index] ?? names[0]) as string;
  const start = `<${PREFIX}:batch xmlns:${PREFIX}="${BATCH_NAMESPACE}"${declarationsAt(places[0]?.parent)}>`;
  const end = `</${PREFIX}:batch>`;
  const size = parts.reduce(
    (sum, part, index) => sum + part.length + 2 * nameOf(index).length,
    Buffer.byteLength(start + end),
  );
  const batch = size <= scratch.length ? scratch : Buffer.allocUnsafe(size);
  let length = batch.write(start);
  for (const [index, part] of parts.entries()) length = copyRenamed(part, nameOf(index), batch, length);
  length += batch.write(end, length);

  const errors = parts.map((): RawError[] => []);
  const byName = Map.groupBy(errors, (_, index) => nameOf(index));
  for (const { xpath = '', message } of parseAndValidate(batch.subarray(0, length), schema?.validator)) {
    const [, , first = '', ...steps] = xpath.split('/');
    const { name, index } = readStep(first);
    (byName.get(name) ?? errors)[index]?.push({ steps, message });
  }
  return errors;
}
