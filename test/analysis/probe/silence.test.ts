import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answering, probeMock } from '../../support/probe.js';
import { check } from '../../support/property.js';

const mute = () => undefined;
const echo = (request, say) => request && say(request);
const serial = { kind: 'serial' };

test.each([
  [
    'nothing, on the network',
    mute,
    {},
    'silent',
    /accepted, but no reply.*Another host.*never reply.*unfinished.*language/,
  ],
  ['nothing, on a serial port', mute, serial, 'silent', /port is open.*cable.*--baud/],
  [
    'nothing, under a profile',
    mute,
    { profile: 'star-line' },
    'silent',
    /ESC ACK SOH.*language of star-line/,
  ],
  ['only XON', answering({ '': '11' }), serial, 'silent', /no reply/],
  ['XOFF', answering({ 100401: '13' }), serial, 'xoff', /XOFF.*paper/],
  ['a handshake line that stays low', mute, { ...serial, isHeld: true }, 'held', /--flow none/],
  ['a close at once', answering({ '': 'close' }), {}, 'closed', /closed.*Another host/],
  ['a close at the request', answering({ 100401: 'close' }), {}, 'closed', /closed/],
  ['an echo', echo, {}, 'echo', /unchanged.*9100/],
  ['a loopback plug', echo, serial, 'echo', /loopback plug/],
  ['a loopback plug, under a profile', echo, { ...serial, profile: 'csn-a2' }, 'echo', /loopback plug/],
  [
    'HTTP',
    answering({ 100401: '"HTTP/1.1 400 Bad Request" 0d0a0d0a' }),
    {},
    'not-a-printer',
    /web server.*400 Bad/,
  ],
  ['a banner', answering({ '': '"SSH-2.0-dropbear" 0d0a' }), {}, 'not-a-printer', /"SSH-2.0-dropbear"/],
  [
    'a late banner that opens like a status',
    answering({ 100401: '"220 ready" 0d0a' }),
    {},
    'not-a-printer',
    /220 ready/,
  ],
  [
    'bytes at another baud rate',
    answering({ 100401: 'f8 80 00 fe' }),
    serial,
    'garbage',
    /f8 80 00 fe.*baud rate/,
  ],
  ['garbage with a status in it', answering({ 100401: 'e0 1e 98' }), serial, 'garbage', /baud rate/],
  ['half a reply', answering({ '1b0601': '23 06 00' }), {}, 'garbage', /23 06 00/],
])('%s is told apart', async (_, printer, options, kind, words) => {
  const { state, silence, seconds, suggestion, sent } = await probeMock(printer, options);
  expect([state, silence.kind, suggestion]).toEqual(['unknown', kind, undefined]);
  expect([silence.message, ...silence.hints].join(' ')).toMatch(words);
  expect(seconds).toBeLessThan(3);
  if (!options.profile) expect(sent.join('')).toMatch(/^([01].)*$/);
});

test('a device file that cannot be read is sent nothing', async () => {
  expect(await probeMock(mute, { kind: 'one-way' })).toMatchObject({
    sent: [],
    silence: { kind: 'one-way' },
  });
});

test('something that never stops talking is not listened to for ever', async () => {
  const flood = (request, say) => {
    if (!request) for (let at = 0; at < 1000; at++) say('ff*500', at / 10);
  };
  const { silence, seconds } = await probeMock(flood);
  expect([silence.kind, seconds < 3]).toEqual(['garbage', true]);
});

test('random bytes in reply to everything bring on no request that could print', () =>
  check(
    fc.asyncProperty(fc.infiniteStream(fc.uint8Array({ minLength: 4, maxLength: 40 })), async (replies) => {
      const { sent } = await probeMock((request, say) => request && say(replies.next().value), serial);
      expect(sent.join('')).toMatch(/^([01].)*$/);
    }),
    60,
  ));
