import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Opens a loopback port until the test ends. */
export async function listening(server, scheme = 'http') {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  function close() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(close);
  const { port } = server.address();
  return { url: `${scheme}://127.0.0.1:${port}`, port, close };
}

/**
 * A supplier on loopback. `peer.answer(request, response)` gives a body or `{ status, headers, body }`, or gives
 * nothing and writes the response itself. It can be replaced while the peer runs.
 */
export async function startPeer(answer, tls) {
  async function handle(incoming, response) {
    const { method, url, headers, socket } = incoming;
    const { pathname: path, searchParams: query } = new URL(url, peer.url);
    const request = { method, url, path, query, headers, socket, body: await text(incoming) };
    peer.requests.push(request);
    const reply = await peer.answer(request, response);
    if (reply === undefined) return;
    const full = typeof reply === 'string' || Buffer.isBuffer(reply) ? { body: reply } : reply;
    response.writeHead(full.status ?? 200, { 'content-type': 'text/xml; charset=utf-8', ...full.headers });
    response.end(full.body);
  }
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  const peer = { answer, requests: [], ...(await listening(server, tls ? 'https' : 'http')) };
  return peer;
}

/** A forward proxy that leads only to 127.0.0.1, whatever host is asked for. */
export async function startProxy(login) {
  const seen = [];
  const admits = ({ headers }) => !login || headers['proxy-authorization'] === `Basic ${btoa(login)}`;
  const server = createServer((request, response) => {
    if (!admits(request)) return response.writeHead(407, { 'proxy-authenticate': 'Basic' }).end();
    seen.push(`${request.method} ${request.url}`);
    const { port, pathname, search } = new URL(request.url);
    const { method, headers } = request;
    const onward = httpRequest({ host: '127.0.0.1', port, path: pathname + search, method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward).on('error', () => response.destroy());
  });
  server.on('connect', (request, socket) => {
    socket.on('error', () => {});
    if (!admits(request)) return socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    seen.push(`CONNECT ${request.url}`);
    const onward = connect(Number(request.url.split(':').at(-1)), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    onward.on('error', () => socket.destroy());
  });
  return { seen, ...(await listening(server)) };
}
