import { formatRequestRate, option, type Setting } from '@rondocast/model';
import { defineQueuedProtocol, queueOption, type QueuePolicy } from '@rondocast/queues';
import { optimalWindow, patchingMeanChannels } from './bandwidth.js';
import { patchingServer } from './server.js';

/** The options of {@link patching}. */
export interface PatchingOptions {
  /**
   * Seconds after a full stream starts in which latecomers are patched. `greedy` is the whole video, `grace`
   * the viewer's buffer, and `optimal`, the default, the window that sends least.
   */
  readonly window: 'greedy' | 'grace' | 'optimal' | number;
  /** Which title gets a free channel under a cap. Default `fcfs`. */
  readonly queue: QueuePolicy;
}

/** Requests a second. */
const ASSUMED_RATE = 1 / 60;

function windowSeconds(setting: Setting, buffer: number, window: PatchingOptions['window']): number {
  const { length } = setting.video;
  if (window === 'greedy') return length;
  if (window === 'grace') return buffer;
  if (window !== 'optimal') return Math.min(window, length);
  if (setting.requestRate === undefined) {
    setting.notify(
      `No request rate was given, so the patching window suits ${formatRequestRate(ASSUMED_RATE)}.`,
    );
  }
  return optimalWindow({ length, buffer, requestRate: setting.requestRate ?? ASSUMED_RATE });
}

/** A latecomer joins the last full stream, and gets the part that it missed on a short stream of its own. */
export const patching = defineQueuedProtocol<PatchingOptions>({
  name: 'patching',
  summary: 'Latecomers join a running stream and get what they missed as a patch',
  source: 'Cai and Hua, "Sharing Multicast Videos Using Patching Streams"',
  options: {
    window: option.durationOr('how long after a full stream latecomers are patched; default optimal', [
      'greedy',
      'grace',
      'optimal',
    ]),
    queue: queueOption,
  },
  design(setting, { window = 'optimal', queue = 'fcfs' }) {
    const { limits, requestRate } = setting;
    const { length } = setting.video;
    // A viewer with one channel cannot take the regular stream while its patch runs.
    const buffer = (limits.clientChannels ?? 2) < 2 ? 0 : Math.min(limits.clientBuffer ?? length, length);
    const seconds = windowSeconds(setting, buffer, window);
    const clientBuffer = Math.min(buffer, seconds, length / 2);
    return {
      options: { window, queue },
      viewer: { clientChannels: clientBuffer > 0 ? 2 : 1, clientBuffer },
      describe: () => ({
        window: seconds,
        meanChannels:
          requestRate === undefined
            ? undefined
            : patchingMeanChannels({ length, buffer, requestRate }, seconds),
      }),
      createStarter: (output) => patchingServer(output, length, buffer, seconds),
    };
  },
});
