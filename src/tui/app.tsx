import { Box, type Key, useInput } from 'ink';
import { createElement, memo, useCallback, useMemo, useSyncExternalStore } from 'react';
import type { Controller } from './controller.js';
import { type ColourSupport, createPainter } from './draw/paint.js';
import { inputsOf } from './input.js';

/**
 * The element behind Ink's `Text`, which cannot be given a size. Without one, Ink measures each text and
 * remembers the measure for ever: that is slow, and a tap can run for days.
 */
const Row = memo(function Row({ text, width }: { text: string; width: number }) {
  return createElement('ink-text', { style: { width, height: 1, flexShrink: 0 } }, text);
});

interface AppProps {
  readonly controller: Controller;
  readonly colours: ColourSupport;
  /** Keys that concern the terminal itself, by name. */
  readonly terminalKeys?: ReadonlyMap<string, () => void>;
}

export function App({ controller, colours, terminalKeys }: AppProps) {
  const lines = useSyncExternalStore(controller.subscribe, controller.screen);
  const paint = useMemo(() => createPainter(colours), [colours]);
  const onInput = useCallback(
    (text: string, key: Key) => {
      const inputs = inputsOf(text, key);
      for (const input of inputs) if (input.type === 'key') terminalKeys?.get(input.key)?.();
      controller.press(inputs);
    },
    [controller, terminalKeys],
  );
  useInput(onInput);
  return (
    <Box flexDirection="column">
      {lines.map((line, row) => (
        <Row key={row} text={paint(line)} width={controller.state.size.columns} />
      ))}
    </Box>
  );
}
