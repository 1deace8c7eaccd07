import type { Problem } from '../../../shared/model/attempt.ts';
import { Failure } from '../failure.ts';
import type { Client } from '../http/client.ts';
import { parseSmallDocument } from '../small-document.ts';
import { fetchSmallFile } from './answers.ts';

/** The standard's three minutes, and half a minute for the file to be written. */
const MAX_AGE_MS = 210_000;
const REMEDY = 'The supplier may be cut off from its own feed. If this lasts, tell it.';

async function ageOf(text: string, serverDate = ''): Promise<number> {
  const written = Date.parse((await parseSmallDocument(text))?.attributes.confirmationTime?.trim() ?? '');
  if (Number.isNaN(written)) throw new Failure({ message: 'metadata.xml has no confirmationTime.', remedy: REMEDY });
  return (Date.parse(serverDate) || Date.now()) - written;
}

/** Why the supplier's `metadata.xml` does not confirm that its content is current, or undefined if it does. */
export async function checkHeartbeat(client: Client): Promise<Problem | undefined> {
  try {
    const { age } = await fetchSmallFile(client, new URL('metadata.xml', client.home), async (text, { headers }) => {
      const age = await ageOf(text, headers.date);
      return { age, result: `The heartbeat is ${Math.max(0, Math.round(age / 1000))} s old` };
    });
    if (age <= MAX_AGE_MS) return undefined;
    return { message: `The supplier's heartbeat stopped ${Math.round(age / 60_000)} minutes ago.`, remedy: REMEDY };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { ...error.problem, message: `The heartbeat could not be read: ${error.problem.message}` };
  }
}
