import { formatDuration, InputError } from '@rondocast/model';
import type { FrameList } from '../frame-list.js';
import type { MediaFile } from '../media-file.js';
import { ASK_FFPROBE, type Container } from './sniff.js';

const NAMES: Record<Container, string> = { mp4: 'MP4', ts: 'MPEG-TS', matroska: 'Matroska' };

/** Adds the frames of the main video track of `file`, in the order in which they are stored. */
export async function demux(file: MediaFile, container: Container, frames: FrameList): Promise<void> {
  const mediabunny = await import('./mediabunny.js');
  // Mediabunny would log stack traces about parts of the file that are not needed here. It throws real
  // failures.
  mediabunny.Logging.level = mediabunny.LogLevel.Silent;
  const input = new mediabunny.Input({
    formats: {
      mp4: [mediabunny.MP4, mediabunny.QTFF],
      ts: [mediabunny.MPEG_TS],
      matroska: [mediabunny.MATROSKA, mediabunny.WEBM],
    }[container],
    source: new mediabunny.CustomSource({
      getSize: () => file.size,
      read: (start, end) => file.read(start, end),
      // A transport stream has no index and is read from end to end, so the larger reads of the network
      // profile suit it better.
      prefetchProfile: container === 'mp4' ? 'fileSystem' : 'network',
      // A failed read-ahead can be ignored. If its bytes are ever needed, they are read again and the error
      // is thrown then.
      handleUnhandledError: () => undefined,
    }),
  });
  const before = frames.length;
  try {
    const track = await input.getPrimaryVideoTrack();
    if (!track) {
      const reason =
        container === 'ts'
          ? `no H.264 or H.265 video is found; for another codec, ${ASK_FFPROBE}`
          : 'no video track is found';
      throw new InputError(reason, { file: file.name });
    }
    if ((await input.getVideoTracks()).length > 1)
      frames.notify('There are several video tracks. Reading the main one.');
    if ((await input.getAudioTracks()).length > 0) frames.leaveOutAudio();
    const sink = new mediabunny.EncodedPacketSink(track);
    const options = { metadataOnly: true };
    frames.startRun();
    let end = 0;
    let packet = await sink.getFirstPacket(options);
    for (; packet && !frames.full; packet = await sink.getNextPacket(packet, options)) {
      frames.add(packet.byteLength * 8, packet.timestamp, packet.duration, packet.type === 'key');
      end = Math.max(end, packet.timestamp + packet.duration);
    }
    const declared = container === 'matroska' && !frames.full ? await track.getDurationFromMetadata() : null;
    if (declared !== null && declared > end + 1) {
      frames.notify(
        `The frames end at ${formatDuration(end)} of ${formatDuration(declared)}, so the file may be cut short.`,
      );
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const where = frames.length > before ? ` after frame ${frames.length}` : '';
    const detail = error instanceof Error ? error.message.split(/\.(?: |$)|\n/)[0] : String(error);
    throw new InputError(
      `the ${NAMES[container]} data cannot be read${where} (${detail}); if it plays, ${ASK_FFPROBE}`,
      { file: file.name },
    );
  } finally {
    input.dispose();
  }
}
