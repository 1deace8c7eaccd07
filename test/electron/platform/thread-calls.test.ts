import { MessageChannel } from 'node:worker_threads';
import { expect, it, onTestFinished } from 'vitest';
import { type Connection, connect } from '../../../electron/platform/threads/calls.ts';

const methods = {
  add: (a: number, b: number) => a + b,
  write: () => Promise.reject(Object.assign(new Error('disk is full'), { code: 'ERR_SQLITE_ERROR', errcode: 13 })),
  uncopyable: () => () => {},
  hang: () => new Promise(() => {}),
};

function connected(): Connection<typeof methods> {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  connect(port2, methods);
  return connect(port1, {});
}

it('keeps the message and the codes of an error', async () => {
  const expected = { message: 'disk is full', code: 'ERR_SQLITE_ERROR', errcode: 13 };
  await expect(connected().call('write')).rejects.toMatchObject(expected);
});

it('rejects a call whose result or argument cannot be copied, and answers the next', async () => {
  const { call } = connected();
  await expect(call('uncopyable')).rejects.toThrow('could not be cloned');
  await expect(call('add', 1, Symbol() as never)).rejects.toThrow('could not be cloned');
  expect(await call('add', 1, 2)).toBe(3);
});

it('rejects the waiting calls when the other thread has died', async () => {
  const { call, fail } = connected();
  const waiting = call('hang');
  fail(new Error('died'));
  await expect(waiting).rejects.toThrow('died');
});
