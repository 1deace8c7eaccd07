import { unescape as decodeLeniently } from 'node:querystring';
import {
  type ConnectionOptions,
  checkServerIdentity,
  createSecureContext,
  type PeerCertificate,
  type SecureContext,
  TLSSocket,
} from 'node:tls';
import { Agent, buildConnector, Dispatcher, EnvHttpProxyAgent, Pool } from 'undici';
import { certificatesIn, computerCertificates, computerRoots, isIssuedUnder, isOneOf } from './trust.ts';

export interface TlsMaterial {
  identity?: Pick<ConnectionOptions, 'cert' | 'key' | 'pfx' | 'passphrase'>;
  /** As PEM. */
  authority?: string;
}

export interface TransportOptions {
  /** Only this origin is shown the client certificate. */
  home?: URL;
  tls?: TlsMaterial;
  timeoutSeconds: number;
  /** The supplier's own proxy, used for every address. */
  proxy?: string;
  /** The app's proxy. Like the environment's, it is not used for this computer or for the hosts in NO_PROXY. */
  defaultProxy?: string;
  /** The most to one origin at a time. */
  connections?: number;
  lookup?: ConnectionOptions['lookup'];
}

/** The connections of one poll, one download or one map server. */
export interface Transport {
  /** Chooses the way for each request by its origin, so also after a redirect. */
  dispatcher: Dispatcher;
  /** Who is spoken to for this address, for error messages. */
  peerOf(url: URL, error: unknown): string;
  serverCertificate(): PeerCertificate | undefined;
  close(): Promise<void>;
}

const MAX_CONTEXTS = 32;
const contexts = new Map<string, SecureContext>();

/** Cached, because reading a few hundred root certificates holds the thread for tens of milliseconds. */
function contextFor({ identity, authority }: TlsMaterial): SecureContext {
  const key = JSON.stringify([identity, authority]);
  let context = contexts.get(key);
  if (!context) {
    const ca = [...computerCertificates(), ...(authority ? [authority] : [])];
    // Else a server's own certificate is not accepted as its `authority`.
    context = createSecureContext({ ...identity, ca, allowPartialTrustChain: Boolean(authority) });
    if (contexts.size === MAX_CONTEXTS) contexts.clear();
    contexts.set(key, context);
  }
  return context;
}

/** The TLS library takes every certificate of the context for an authority, also a server's own. */
function checkChain(presented: PeerCertificate, authority: string): Error | undefined {
  const given = certificatesIn(authority);
  const leadsTo = (trusted: typeof given): boolean => isOneOf(presented, trusted) || isIssuedUnder(presented, trusted);
  if (leadsTo(given) || leadsTo(computerRoots())) return undefined;
  return Object.assign(new Error('its issuer is not a trusted authority'), { code: 'CERT_UNTRUSTED' });
}

function tlsOptions(
  tls: TlsMaterial,
  onPresented?: (certificate: PeerCertificate) => void,
): Pick<ConnectionOptions, 'secureContext' | 'checkServerIdentity'> {
  return {
    secureContext: contextFor(tls),
    checkServerIdentity(host, presented) {
      onPresented?.(presented);
      return (tls.authority ? checkChain(presented, tls.authority) : undefined) ?? checkServerIdentity(host, presented);
    },
  };
}

const isLoopback = ({ hostname }: URL): boolean => /^(?:localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(hostname);

/** Many systems give a proxy as `host:port`. */
function environmentProxy(name: string): string | undefined {
  const value = process.env[name] ?? process.env[name.toUpperCase()];
  return value && !value.includes('://') ? `http://${value}` : value;
}

/** The Basic credentials of each proxy that may be used. A proxy's error page quotes them with the request. */
export function proxyLogins(own: string | undefined): Record<string, string> {
  const proxies = {
    proxy: own,
    'http-proxy': environmentProxy('http_proxy'),
    'https-proxy': environmentProxy('https_proxy'),
  };
  return Object.fromEntries(
    Object.entries(proxies).flatMap(([name, address = '']) => {
      const { username, password } = URL.parse(address) ?? {};
      return password
        ? [[`${name}-login`, Buffer.from(decodeLeniently(`${username}:${password}`)).toString('base64')]]
        : [];
    }),
  );
}

/** Marks its errors, which would otherwise read as those of the server behind the proxy. */
function tunnelOpener(proxy: URL, options: Pool.Options): Dispatcher {
  const pool = new Pool(proxy, options);
  const connect = pool.connect.bind(pool);
  return Object.assign(pool, {
    connect: (request: Dispatcher.ConnectOptions) =>
      connect(request).catch((error: Error) => Promise.reject(Object.assign(error, { isOfProxy: true }))),
  });
}

/**
 * TLS 1.2 has one alert for a missing client certificate and for having no cipher in common. Keys are made only once a
 * cipher is agreed, which tells the two apart. A proxy's tunnel comes with its own connector, and is left as it is.
 */
function poolFor(origin: string | URL, options: Pool.Options): Dispatcher {
  if (typeof options.connect === 'function') return new Pool(origin, options);
  const open = buildConnector({ allowH2: options.allowH2, ...options.connect } as buildConnector.BuildOptions);
  const connect: buildConnector.connector = (target, done) => {
    let hasKeys = false;
    const socket: unknown = open(target, (...result) => {
      const [error] = result as [NodeJS.ErrnoException | null, unknown];
      if (error && /HANDSHAKE_FAILURE/.test(`${error.code} ${error.message}`))
        error.code = hasKeys ? 'CERTIFICATE_REQUIRED' : 'NO_SHARED_CIPHER';
      done(...result);
    });
    if (socket instanceof TLSSocket) {
      socket.once('keylog', () => {
        hasKeys = true;
      });
    }
    return socket;
  };
  return new Pool(origin, { ...options, connect });
}

export function openTransport({
  home,
  tls = {},
  timeoutSeconds,
  proxy,
  defaultProxy,
  connections,
  lookup,
}: TransportOptions): Transport {
  const dispatchers = new Map<string, Dispatcher>();
  let certificate: PeerCertificate | undefined;

  function create(url: URL): Dispatcher {
    const timeout = Math.round(timeoutSeconds * 1000);
    const secure =
      url.protocol === 'https:' &&
      tlsOptions(url.origin === home?.origin ? tls : { authority: tls.authority }, (presented) => {
        certificate = presented;
      });
    // The body has its own clock, which stops while we are the slow side.
    const limits = { headersTimeout: timeout, bodyTimeout: 0, allowH2: false, connections };
    const options = { ...limits, connect: { ...secure, timeout, lookup }, connectTimeout: timeout };
    if (!proxy && isLoopback(url)) return new Agent({ ...options, factory: poolFor });
    const httpProxy = proxy ?? defaultProxy ?? environmentProxy('http_proxy');
    const httpsProxy = proxy ?? defaultProxy ?? environmentProxy('https_proxy');
    const isProxySecure = [httpProxy, httpsProxy].some((address) => /^https:/i.test(address ?? ''));
    return new EnvHttpProxyAgent({
      ...options,
      httpProxy,
      httpsProxy,
      noProxy: proxy ? '' : undefined,
      proxyTls: isProxySecure ? tlsOptions({ authority: tls.authority }) : undefined,
      // undici gives its connections to a proxy none of the options above, and would wait five minutes for them.
      factory: (origin, given) => poolFor(origin, { ...limits, ...given }),
      clientFactory: (origin, given) => tunnelOpener(origin, { ...limits, ...given }),
    });
  }

  const dispatch: Dispatcher['dispatch'] = (request, handler) => {
    const url = new URL(request.origin ?? '');
    const dispatcher = dispatchers.get(url.origin) ?? create(url);
    dispatchers.set(url.origin, dispatcher);
    return dispatcher.dispatch(request, handler);
  };

  return {
    dispatcher: Object.assign(new Dispatcher(), { dispatch }),
    peerOf(url, error) {
      const { port, hostname, isOfProxy } = error as { port?: number; hostname?: string; isOfProxy?: boolean };
      const ownPort = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
      const isProxy = (port !== undefined && port !== ownPort) || (hostname !== undefined && hostname !== url.hostname);
      return isOfProxy || isProxy ? `The proxy for ${url.host}` : url.host;
    },
    serverCertificate: () => certificate,
    async close() {
      await Promise.all([...dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
    },
  };
}
