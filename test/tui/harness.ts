// The UI without a terminal.
import { setImmediate as nextTick } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { readCapture } from '../../src/sources/index.js';
import { Controller } from '../../src/tui/controller.js';
import { ItemTree } from '../../src/tui/state/item-tree.js';
import { bytes, profileNamed } from '../support/decode.js';

export const streamInfo = (id = 0) => ({ id, transport: 'tcp', label: `printer ${id}`, twoWay: true });

/** A source from a path, from bytes in the notation of `bytes`, or from the lines of a transcript. */
function sourceOf(traffic) {
  if (traffic.read) return traffic;
  const isTranscript = Array.isArray(traffic);
  const input = traffic.path
    ? traffic
    : { bytes: isTranscript ? Buffer.from(traffic.join('\n')) : bytes(traffic) };
  const format = traffic.path || isTranscript ? undefined : 'raw';
  return {
    name: 'test',
    isLive: false,
    read: (sink, signal) => readCapture(input, sink, { signal, format }),
  };
}

/** A source that the test feeds by hand, through `sink`. */
export function liveSource(extras = {}) {
  const source = {
    name: 'tap',
    isLive: true,
    read(sink, signal) {
      source.sink = sink;
      return new Promise((resolve) => {
        source.finish = resolve;
        signal.addEventListener('abort', resolve);
      });
    },
    ...extras,
  };
  return source;
}

export async function openUi(
  traffic,
  { columns = 80, rows = 24, profile = 'union', waitsForEnd = true, ...extras } = {},
) {
  const source = sourceOf(traffic);
  const options = {
    profile: profileNamed(profile),
    profiles: async () => BUILT_IN_PROFILES,
    ignore: [],
    ...extras,
  };
  const controller = new Controller(source, options, { columns, rows });
  onTestFinished(() => controller.stop());
  const reading = controller.read();
  const ui = {
    controller,
    get state() {
      return controller.state;
    },
    get itemIndex() {
      return controller.view.itemIndex;
    },
    /** The entry under the cursor. */
    get entry() {
      return ui.itemIndex.entries.at(controller.state.cursor.entry);
    },
    /** The bytes that the cursor stands for, as `[offset, length]`. */
    get span() {
      const { offset, length } = new ItemTree(controller.state, controller.view).spanOf(
        controller.state.cursor,
      );
      return [offset, length];
    },
    /** Waits until all work is done and drawn. */
    async settle() {
      do await nextTick();
      while (controller.isBusy);
      controller.resize(controller.state.size);
      controller.screen();
    },
    async press(...keys) {
      for (const key of keys) {
        controller.press([typeof key === 'string' ? { type: 'key', key } : { type: 'mouse', ...key }]);
        await ui.settle();
      }
    },
    /** The characters of `text`, then Enter. */
    enter: (text) => ui.press(...text, 'enter'),
    rows: () => controller.screen().map((line) => line.map(([text]) => text).join('')),
    text: () => ui.rows().join('\n'),
    /** The text of each span that has this style. */
    styled: (style) =>
      controller.screen().flatMap((line) => line.flatMap(([text, its]) => (its === style ? text : []))),
    cursorRow: () => ui.rows().find((row) => row.startsWith('›')),
  };
  if (waitsForEnd && !source.isLive) await reading;
  await ui.settle();
  return ui;
}
