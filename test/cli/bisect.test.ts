import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { receipt } from '../../scripts/measure/bisect-mocks.js';
import { randomFrom } from '../../scripts/measure/slips-random.js';
import { run, temporaryFolder } from '../support/cli.js';
import { bytes } from '../support/decode.js';
import { eventually, mockPrinter, start } from '../support/tap.js';

const RED = bytes('1b7201');
const SMALL = bytes('1b40 "Tea" 0a 1b4501 1b7201 "Total" 0a 1d564200');

const bisectArgs = (job, printer, ...more) => [
  'send',
  '--hex',
  job.toString('hex'),
  '--to',
  printer.address,
  '--bisect',
  ...more,
];

/** Answers each question by what the printer last received. Resolves with the exit status. */
function answering(running, printer) {
  let answered = 0;
  running.child.stderr.on('data', () => {
    if (!running.stderr.includes(`Did trial ${answered + 1} show`)) return;
    answered++;
    running.child.stdin.write(printer.connections.at(-1).bytes().includes(RED) ? 'y\n' : 'no\n');
  });
  return running.exited;
}

describe('with a judge', () => {
  test('it finds a quirk among 200 commands in 15 trials or fewer', async () => {
    const folder = temporaryFolder();
    const [job, received, judge, output] = ['job.bin', 'received', 'judge.cjs', 'smallest.bin'].map((name) =>
      join(folder, name),
    );
    const items = receipt(randomFrom(2), 199);
    const before = Buffer.concat(items.slice(0, 150));
    writeFileSync(job, Buffer.concat([before, RED, ...items.slice(150)]));
    const printer = await mockPrinter((socket) =>
      socket.on('end', () => {
        writeFileSync(`${received}${printer.connections.length}`, printer.connections.at(-1).bytes());
        socket.end();
      }),
    );
    writeFileSync(
      judge,
      `const { readFileSync } = require('fs');
       const got = readFileSync(${JSON.stringify(received)} + process.env.ESCPOS_TRIAL);
       if (!got.equals(readFileSync(process.env.ESCPOS_TRIAL_FILE))) process.exit(200);
       console.log('judged');
       process.exit(got.includes('\\x1br\\x01') ? 1 : 0);`,
    );
    const command = `"${process.execPath}" "${judge}"`;
    const { status, records } = await run([
      'send',
      job,
      '--to',
      printer.address,
      '--bisect',
      '--judge',
      command,
      '-o',
      output,
      '--json',
    ]);
    expect(status).toBe(0);
    expect(printer.connections.length).toBeLessThanOrEqual(15);
    expect(readFileSync(output)).toEqual(bytes('1b40 1b7201'));
    expect(records()).toMatchObject([
      {
        outcome: 'found',
        trials: printer.connections.length,
        hex: '1b401b7201',
        items: [
          { offset: null, mnemonic: 'ESC @' },
          { offset: before.length, mnemonic: 'ESC r', length: 3 },
        ],
      },
    ]);
  });

  test('a judge that cannot be run gives no verdict', async () => {
    const printer = await mockPrinter();
    const output = join(temporaryFolder(), 'smallest.bin');
    const { status, stderr } = await run(bisectArgs(SMALL, printer, '--judge', 'exit 127', '-o', output));
    expect([status, printer.connections.length, existsSync(output)]).toEqual([2, 1, false]);
    expect(stderr).toMatch(/the judge could not be run/);
  });
});

describe('with a person', () => {
  test('a printer that drops the link is asked about, and the search goes on', async () => {
    const printer = await mockPrinter((socket) =>
      socket
        .on('data', (data) => data.includes(RED) && socket.resetAndDestroy())
        .on('end', () => socket.end()),
    );
    const running = start(bisectArgs(SMALL, printer));
    expect(await answering(running, printer)).toBe(0);
    expect(running.stdout).toMatch(/added +1b 40 +ESC @.*\n +9 +1b 72 01 +ESC r.*\n\n1b 40 1b 72 01\n$/);
  });

  test('it waits for a printer that is switched off and on', async () => {
    const printer = await mockPrinter();
    const running = start(bisectArgs(SMALL, printer, '--timeout', '0'));
    await eventually(() => expect(running.stderr).toContain('Did trial 1'));
    await printer.close();
    running.child.stdin.end('y\nq\n');
    await eventually(() => expect(running.stderr).toContain('Trial 2 waits'));
    const again = await mockPrinter(undefined, printer.port);
    expect(await running.exited).toBe(0);
    expect(again.connections[0].bytes().includes('Trial 2')).toBe(true);
    expect(running.stdout).toMatch(/so far is trial 1 of 2/);
  });

  test('it says so when the whole job does not show the fault', async () => {
    const { status, stdout, stderr } = await run(bisectArgs(SMALL, await mockPrinter()), {
      input: 'what\nn\nn\n',
    });
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/the whole job did not show the fault, so there is nothing to narrow down/);
  });

  test('it keeps the best so far when the answers run out', async () => {
    const { status, stdout, stderr } = await run(bisectArgs(SMALL, await mockPrinter()), { input: 'y\n' });
    expect(status).toBe(2);
    expect(stdout).toMatch(/so far is trial 1 of 2/);
    expect(stderr).toMatch(/nobody answered for trial 2/);
  });
});

test('commands that write flash need consent, which a piped yes is not', async () => {
  const printer = await mockPrinter();
  const { status, stderr } = await run(bisectArgs(bytes('1c7101 01000100 55*8'), printer), { input: 'y\n' });
  expect([status, printer.connections.length]).toEqual([2, 0]);
  expect(stderr).toMatch(/FS q.*many times.*--yes/s);
});

test('nothing is printed if the job comes on standard input and nobody can answer', async () => {
  const printer = await mockPrinter();
  const { status, stderr } = await run(['send', '-', '--to', printer.address, '--bisect'], { input: SMALL });
  expect([status, printer.connections.length]).toEqual([2, 0]);
  expect(stderr).toMatch(/nobody could answer.*--judge/);
});

test.each([
  ['short ones are taken', '01', 1, /50 jobs, and the first trial prints them all/],
  ['long ones are refused', '64', 0, /all 50 jobs of the input, on about \d\d m of paper/],
])('of many receipts, %s', async (_, lines, trials, message) => {
  const printer = await mockPrinter();
  const job = Buffer.concat(Array(50).fill(bytes(`"Tea" 1b64${lines} 1d564200`)));
  const { stderr } = await run(bisectArgs(job, printer), { input: 'q\n' });
  expect(stderr).toMatch(message);
  expect(printer.connections).toHaveLength(trials);
});
