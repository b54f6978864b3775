import { Box, type Key, useInput } from 'ink';
import { createElement, memo, useCallback, useMemo, useSyncExternalStore } from 'react';
import type { Controller } from './controller.js';
import { type ColourSupport, createPainter } from './draw/paint.js';
import { inputsOf } from './input.js';

/**
 * Uses the element behind Ink's `Text` directly, because `Text` cannot be given a size. Without a size, Ink
 * measures each text and caches the result for ever, which is slow and leaks memory in a long tap.
 */
const Row = memo(function Row({ text, width }: { text: string; width: number }) {
  return createElement('ink-text', { style: { width, height: 1, flexShrink: 0 } }, text);
});

interface AppProps {
  readonly controller: Controller;
  readonly colours: ColourSupport;
  /** Handlers for keys that act on the terminal itself, such as Ctrl-L, by key name. */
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
