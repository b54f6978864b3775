// The entry of the thread that mends for `tap --fix`.
import { parentPort, workerData } from 'node:worker_threads';
import { mendPiece } from '../../analysis/live-fix/mend.js';
import type { MendRequest } from '../../analysis/live-fix/types.js';
import { loadProfile } from '../../analysis/profiles.js';
import type { FixConfig } from './fix-config.js';
import type { WorkerMessage } from './fix-thread.js';

const config = workerData as FixConfig;
const options = { ...config, profile: await loadProfile(config.profile, config) };
const send = (message: WorkerMessage) => parentPort?.postMessage(message);

parentPort?.on('message', (request: MendRequest) => {
  mendPiece(request, options).then(send, (error: unknown) => send({ failure: String(error) }));
});
send({ edits: [], left: [] });
