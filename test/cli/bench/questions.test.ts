import { PassThrough } from 'node:stream';
import { afterEach, expect, test, vi } from 'vitest';
import { Questions } from '../../../src/cli/bench/questions.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function piped() {
  const pipe = new PassThrough();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(pipe as unknown as typeof process.stdin);
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  return { pipe, questions: new Questions() };
}

test('an open pipe that gives no first answer counts as nobody', async () => {
  const answer = piped().questions.ask('Did it?');
  vi.advanceTimersByTime(10_000);
  expect(await answer).toBeUndefined();
});

test('a pipe that has answered once may take its time', async () => {
  const { pipe, questions } = piped();
  pipe.write('y\n');
  expect(await questions.ask('Did it?')).toBe('y');
  const answer = questions.ask('And now?');
  vi.advanceTimersByTime(600_000);
  pipe.write('n\n');
  expect(await answer).toBe('n');
});
