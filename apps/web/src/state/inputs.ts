import type { TraceOptions } from '@rondocast/media';
import { constantRateVideo, type Video } from '@rondocast/model';
import { describeVideo } from '@rondocast/presentation/labels';
import { syntheticFilm } from '@rondocast/trace';
import type { RequestLog } from '@rondocast/workload';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type Activity, useJob } from '../work/use-job.js';
import { flagsOf, pathOf } from './flags.js';
import { read } from './quantities.js';
import type { Settings } from './settings.js';

/** The state of one file picker. It keeps the last file that could be read, even after a later one has failed. */
export interface FileInput<Content> {
  readonly activity: Activity;
  /** `words` are the arguments that name the file on a command line. `key` changes each time that it is read. */
  readonly loaded?: {
    readonly name: string;
    readonly key: string;
    readonly words: readonly string[];
    readonly content: Content;
  };
  /** The file that a shared link names, until the user has dropped it in. */
  readonly missing?: string;
  readonly pick: (files: readonly File[]) => void;
  readonly clear: () => void;
}

export interface ChosenVideo {
  readonly video: Video;
  readonly label: string;
  readonly key: string;
  readonly words: readonly string[];
}

export interface Inputs {
  readonly videoFile: FileInput<{ readonly video: Video; readonly notices: readonly string[] }>;
  readonly log: FileInput<RequestLog>;
  /** The file, or else the constant-rate video where `constant` allows one, or else the synthetic film. */
  readonly chooseVideo: (options?: { constant: boolean }) => ChosenVideo;
}

export interface ViewProps {
  readonly settings: Settings;
  readonly inputs: Inputs;
}

function nameOf(files: readonly File[]): string {
  return (files.find(({ name }) => /\.m3u8?$/i.test(name)) ?? files[0]).name;
}

function useFileInput<Content>(
  job: 'video' | 'log',
  setting: string,
  settings: Settings,
  flags: string[],
  options: () => TraceOptions,
): FileInput<Content> {
  const [picked, setPicked] = useState<{ files: readonly File[]; flags: string; count: number }>();
  const readable = useRef<readonly File[] | undefined>(undefined);
  const activity = useJob(job, () => {
    if (!picked) return undefined;
    // When the options change, the file in use is read again, and not a later one that could not be read.
    const files = picked.flags === flags.join() ? picked.files : (readable.current ?? picked.files);
    const name = nameOf(files);
    const key = JSON.stringify([picked.count, flags]);
    return { key, name, words: [pathOf(name), ...flags], input: { files, options: options() } };
  });
  const { outcome } = activity;
  readable.current = outcome?.request.input.files;
  useEffect(() => outcome && settings.set({ [setting]: outcome.request.name }), [outcome]);
  return {
    activity,
    loaded: outcome && { ...outcome.request, content: outcome.output as Content },
    missing: outcome ? undefined : settings.values[setting],
    pick: (files) => files.length > 0 && setPicked({ files, flags: flags.join(), count: ++picks }),
    clear() {
      setPicked(undefined);
      activity.forget();
      settings.set({ [setting]: undefined });
    },
  };
}

let picks = 0;
let film: Video | undefined;

export function useInputs(settings: Settings): Inputs {
  const { values } = settings;
  const skipBadRows = values['skip-bad-rows'] !== undefined;
  const skipping = skipBadRows ? ['--skip-bad-rows'] : [];
  const unit = values.unit as TraceOptions['unit'];
  const reading = [...flagsOf(values, ['frames', 'fps', 'unit']), ...skipping];
  const videoFile: Inputs['videoFile'] = useFileInput('video', 'video', settings, reading, () => ({
    frames: read(values, 'frames'),
    fps: read(values, 'fps'),
    unit,
    skipBadRows,
  }));
  const log = useFileInput<RequestLog>('log', 'requests', settings, skipping, () => ({ skipBadRows }));

  const chooseVideo: Inputs['chooseVideo'] = ({ constant } = { constant: true }) => {
    const chosen = (
      name: string,
      video: Video,
      words: readonly string[],
      key = words.join(),
    ): ChosenVideo => ({ video, words, key, label: describeVideo(name, video) });
    const { loaded } = videoFile;
    if (loaded) return chosen(loaded.name, loaded.content.video, loaded.words, loaded.key);
    const length = constant ? read(values, 'length') : undefined;
    if (length === undefined) return chosen('Synthetic film', (film ??= syntheticFilm()), []);
    return chosen(
      'Constant-rate video',
      constantRateVideo(length, read(values, 'bitrate')),
      flagsOf(values, ['length', 'bitrate']),
    );
  };
  return { videoFile, log, chooseVideo };
}
