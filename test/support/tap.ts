// Runs the built tap, and plays the till and the printer around it on loopback.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { runningTaps } from '../../src/cli/tap/running-taps.js';
import { BIN, temporaryFolder } from './cli.js';

/** Waits for an assertion to hold, on a slow and busy machine too. */
export const eventually = (assertion) => vi.waitFor(assertion, { timeout: 45_000, interval: 20 });

let tapFolder: string | undefined;

/** Gives the test's taps a folder of their own, and kills them when it ends: they outlive their displays. */
export function isolateTaps(): string {
  if (tapFolder) return tapFolder;
  process.env.ESCPOS_INSPECT_TAPS = tapFolder = temporaryFolder();
  onTestFinished(async () => {
    tapFolder = undefined;
    await eventually(async () => {
      const taps = await runningTaps();
      for (const { entry } of taps) process.kill(entry.pid, 'SIGKILL');
      if (taps.length > 0) throw new Error('a tap is still running');
    });
  });
  return tapFolder;
}

/** Starts the command and leaves it running. With `isBlocked`, nothing reads its standard output yet. */
export function start(args, { isBlocked = false, nodeOptions = [], bin = BIN, env = {} } = {}) {
  isolateTaps();
  const child = spawn(process.execPath, [...nodeOptions, bin, ...args], {
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
  });
  const exited = once(child, 'close').then(([status]) => status);
  const running = {
    child,
    exited,
    stdout: '',
    stderr: '',
    unblock: () => child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text)),
    records: () =>
      running.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    /** Resolves with the exit status. */
    stop: (signal = 'SIGTERM') => (child.kill(signal), exited),
  };
  if (!isBlocked) running.unblock();
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  onTestFinished(async () => {
    child.stdout.resume();
    await running.stop('SIGKILL');
  });
  return running;
}

/** Resolves when the tap says that it is ready. */
export async function startTap(args, options = {}) {
  const tap = start(['tap', ...args], options);
  await eventually(() => {
    if (!tap.stderr.includes('Ready') && tap.child.exitCode === null) throw new Error('not ready');
  });
  if (!tap.stderr.includes('Ready')) throw new Error(`the tap did not start: ${tap.stderr}`);
  return Object.assign(tap, { port: Number(/listening on \S+:(\d+)/.exec(tap.stderr)?.[1]) });
}

/** Keeps what a stream delivers, and how it ended. */
export function watch(stream) {
  const chunks = [];
  const seen = { stream, size: 0, ended: false, error: undefined, bytes: () => Buffer.concat(chunks) };
  stream.on('data', (chunk) => {
    chunks.push(chunk);
    seen.size += chunk.length;
  });
  stream.on('end', () => (seen.ended = true)).on('error', (error) => (seen.error = error.code));
  return Object.assign(seen, {
    hex: () => seen.bytes().toString('hex'),
    /** Resolves once `size` bytes have come in all. */
    received: (size) =>
      eventually(() => {
        if (seen.size < size) throw new Error(`${seen.size} of ${size} bytes have come`);
      }),
  });
}

export async function till(port, host = '127.0.0.1') {
  const socket = connect({ port, host, allowHalfOpen: true, noDelay: true });
  onTestFinished(() => void socket.destroy());
  const seen = watch(socket);
  await once(socket, 'connect');
  return seen;
}

/** By default it closes when the till does. */
export async function mockPrinter(serve = (socket) => socket.on('end', () => socket.end()), port = 0) {
  const connections = [];
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    connections.push(watch(socket));
    serve(socket);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const close = () => {
    for (const { stream } of connections) stream.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(close);
  const bound = server.address().port;
  const connection = (index) =>
    eventually(() => {
      if (!connections[index]) throw new Error(`no connection ${index}`);
      return connections[index];
    });
  return { port: bound, address: `127.0.0.1:${bound}`, connections, connection, close };
}

/** Every byte value, in an order that does not repeat. */
export const everyByte = (size, seed) => createHash('shake128', { outputLength: size }).update(seed).digest();

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
