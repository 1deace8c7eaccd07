import { createServer } from 'node:net';
import { Readable } from 'node:stream';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { situation } from '../../support/feeds.ts';
import { listening, startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const next = feed('CDE');
const half = next.slice(0, next.indexOf('<situation id="D"'));
const head = (length) => `HTTP/1.1 200 OK\r\nContent-Length: ${length}\r\n\r\n`;

function* endlessly(opening, chunk) {
  yield opening;
  for (;;) yield chunk;
}

function dripping(response, chunk) {
  response.write(half);
  const timer = setInterval(() => response.write(chunk), 20);
  response.on('close', () => clearInterval(timer));
}

/** Polls a good snapshot and then the bad answer, which must end nothing and be logged. */
async function afterFault(answer, timeoutSeconds = 30) {
  const peer = await startPeer(() => feed('AB'));
  const supplier = await viewer.add({ url: peer.url });
  await supplier.poll();
  await supplier.edit({ source: { kind: 'http', url: peer.url, timeoutSeconds } });
  peer.answer = answer;
  const { problem, remedy } = await supplier.poll();
  expect(await supplier.live()).toBe('AB');
  expect((await supplier.attempts())[0]).toMatchObject({ ok: false, result: problem, remedy });
  return { problem, remedy, messages: await supplier.messages() };
}

describe('a supplier at fault ends no record, and the log says why', () => {
  it.each([
    ['never answers', () => {}, /did not answer in time/],
    ['stalls', (_, response) => void response.write(half), /stalled after \d+ bytes/],
    ['drips', (_, response) => dripping(response, ' '), /stalled after \d+ bytes/],
    ['announces more than it sends, and waits', ({ socket }) => void socket.write(head(1e6) + next), /stalled/],
  ])('when it %s', async (_, answer, cause) => {
    expect((await afterFault(answer, 0.4)).problem).toMatch(cause);
  });

  it.each([
    ['resets at once', ({ socket }) => void socket.resetAndDestroy(), /closed the connection/],
    ['closes midway', ({ socket }, response) => void response.write(half, () => socket.end()), /closed the connection/],
    ['announces more than it sends', ({ socket }) => void socket.end(head(1e6) + next), /cut off|closed the conn/],
    ['announces less than it sends', ({ socket }) => void socket.end(head(half.length) + next), /cut off|not valid/],
    ['ends by closing, too soon', ({ socket }) => void socket.end(`HTTP/1.0 200 OK\r\n\r\n${half}`), /cut off/],
    ['does not speak HTTP', ({ socket }) => void socket.end('220 ready\r\n'), /not valid HTTP/],
    ['cuts its gzip short', () => gzipSync(next).subarray(0, -20), /gzip data ends too soon/],
    [
      'sends damaged deflate data',
      () => ({ body: deflateSync(next).fill(255, 20, 60), headers: { 'content-encoding': 'deflate' } }),
      /compressed data that is damaged/,
    ],
    ['redirects in a loop', () => ({ status: 302, headers: { location: '/again' } }), /redirects in a loop/],
    ['redirects to a file', () => ({ status: 302, headers: { location: 'file:///feed.xml' } }), /is not HTTP/],
    ['sends an empty body', () => '', /empty/],
    ['sends a web page', () => '<!DOCTYPE html><html><body>Maintenance</body></html>', /HTML/],
    ['sends a feed under an error status', () => ({ status: 500, body: next }), /500 Internal Server Error/],
    ['answers 304 unasked', () => ({ status: 304 }), /304 Not Modified/],
  ])('when it %s', async (_, answer, cause) => {
    expect((await afterFault(answer)).problem).toMatch(cause);
  });

  it('when it refuses the credentials, with the remedy, and its page is archived', async () => {
    const { problem, remedy, messages } = await afterFault(() => ({ status: 401, body: 'Who are you?' }));
    expect([problem, remedy]).toEqual([expect.stringContaining('401'), expect.stringContaining('password')]);
    expect(messages[0]).toMatchObject({ outcome: 'unreadable', size: 12, arrival: { httpStatus: 401 } });
  });

  it('when its body never ends', async () => {
    await viewer.services.settings.update({ limits: { messageBytes: 4 * 1024 * 1024 } });
    onTestFinished(() => viewer.services.settings.update({ limits: { messageBytes: null } }));
    const endless = (_, response) => void Readable.from(endlessly(half, situation('X').repeat(50))).pipe(response);
    expect((await afterFault(endless)).problem).toMatch(/4 MiB/);
  });

  it('when its error page never ends', async () => {
    const endless = (_, response) => void Readable.from(endlessly('', 'x'.repeat(9999))).pipe(response.writeHead(502));
    expect((await afterFault(endless)).problem).toMatch(/502 Bad Gateway/);
  });
});

describe('an address at fault', () => {
  it('says that nothing listens there', async () => {
    const { url, close } = await listening(createServer());
    close();
    expect((await (await viewer.add({ url })).poll()).problem).toMatch(/refused the connection/);
  });

  it('says that https was asked of a plain port', async () => {
    const { url } = await startPeer(() => next);
    const supplier = await viewer.add({ url: url.replace('http', 'https') });
    expect((await supplier.poll()).problem).toMatch(/does not speak TLS/);
  });
});
