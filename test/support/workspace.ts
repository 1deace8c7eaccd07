import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openWorkspace } from '../../electron/app/workspace.ts';
import { corpus, hasCorpus } from './corpus.ts';
import { scratchFolder } from './scratch.ts';

/** A small schema of our own for what `feeds.ts` builds. */
export const OWN_SCHEMA = join(import.meta.dirname, '../fixtures/schema/small.xsd');

/** Always given, so that no test downloads a schema. */
const testSchemas = () => (hasCorpus ? corpus('schemas') : scratchFolder());

async function closedAtEnd(opening) {
  const opened = await opening;
  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= opened.close();
    return closing;
  };
  onTestFinished(close);
  return { ...opened, close };
}

const setupFor = (options) => ({ dataDir: options.dataDir ?? scratchFolder(), schemas: testSchemas(), ...options });

export const testWorkspace = (options = {}) => closedAtEnd(openWorkspace(setupFor(options)));

export async function testServices(options = {}) {
  const { startServices } = await import('../../electron/app/services.ts');
  return closedAtEnd(startServices(setupFor(options)));
}
