import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { waitingWhileBusy } from '../../../src/sources/live/busy-printer.js';

const refusal = new Error('refused');

test('a printer that refuses while the tap has no link to it is asked once', async () => {
  const connect = vi.fn().mockRejectedValue(refusal);
  await expect(waitingWhileBusy({ connect }, new AbortController().signal).connect()).rejects.toBe(refusal);
  expect(connect).toHaveBeenCalledTimes(1);
});

test('when the tap gives up, the hosts that wait for a busy printer fail without an attempt each', async () => {
  const connect = vi.fn().mockResolvedValueOnce({ replies: new PassThrough() }).mockRejectedValue(refusal);
  const giveUp = new AbortController();
  const printer = waitingWhileBusy({ connect }, giveUp.signal);
  await printer.connect();
  const waiting = Promise.allSettled(Array.from({ length: 50 }, () => printer.connect()));
  await vi.waitFor(() => expect(connect.mock.calls.length).toBeGreaterThan(2), { timeout: 30_000 });
  const attempts = connect.mock.calls.length;
  giveUp.abort();
  expect(await waiting).toEqual(Array(50).fill({ status: 'rejected', reason: refusal }));
  expect(connect).toHaveBeenCalledTimes(attempts);
});
