import { freePort, type Mount } from '../../push/listeners.ts';
import type { PullOptions } from '../options.ts';
import type { PublicationSource } from '../source.ts';
import { contentUrlOf, pullEndpoint } from './endpoint.ts';

export interface PullServer {
  /** Of its `content.xml`. */
  url: string;
  port: number;
  /** Leaves the source open. */
  close(): Promise<void>;
}

/** Resolves once the port is open. Throws a `Failure` where it cannot be. */
export async function servePull(
  mount: Mount,
  source: Pick<PublicationSource, 'current'>,
  wanted: PullOptions,
): Promise<PullServer> {
  const options = { ...wanted, port: wanted.port || (await freePort(wanted.host)) };
  const close = await mount(options, options.tls, pullEndpoint(source, options));
  return { url: contentUrlOf(options), port: options.port, close };
}
