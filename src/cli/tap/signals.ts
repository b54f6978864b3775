const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];
/** `timeout` and `npx` can deliver one request twice: to the process, and to its group. */
const SAME_REQUEST_MS = 100;

/** Calls `stop` for each request to stop that comes as a signal. Returns a function that ends that. */
export function onStopSignal(stop: () => void): () => void {
  let last = -Infinity;
  const handle = () => {
    if (performance.now() - last < SAME_REQUEST_MS) return;
    last = performance.now();
    stop();
  };
  for (const name of STOP_SIGNALS) process.on(name, handle);
  return () => STOP_SIGNALS.forEach((name) => process.off(name, handle));
}
