import {
  BufferTarget,
  EncodedPacket,
  EncodedVideoPacketSource,
  MkvOutputFormat,
  Mp4OutputFormat,
  MpegTsOutputFormat,
  Output,
} from 'mediabunny';

/** The parameter sets that x264 writes for 16 by 16 pixels. The pictures that follow them here are only filler. */
const PARAMETERS = Buffer.from(
  '000000016742c00ad91ec044000003000400000300c83c4899200000000168cb83cb20',
  'hex',
);

export const FORMATS = {
  mp4: () => new Mp4OutputFormat({ fastStart: 'in-memory' }),
  fragmented: () => new Mp4OutputFormat({ fastStart: 'fragmented', minimumFragmentDuration: 0.1 }),
  ts: () => new MpegTsOutputFormat(),
  matroska: () => new MkvOutputFormat(),
};

export const fillerBytes = (frame) => 300 + ((frame * frame * 37) % 401);

/** Synthetic frames `from` up to `to` of a video at 25 frames a second with a key frame every 10. */
export async function clip(format, from = 0, to = 30) {
  const output = new Output({ format: FORMATS[format](), target: new BufferTarget() });
  const source = new EncodedVideoPacketSource('avc');
  output.addVideoTrack(source, { frameRate: 25 });
  await output.start();
  for (let frame = from; frame < to; frame++) {
    const key = frame % 10 === 0;
    const slice = Buffer.concat([
      Buffer.of(0, 0, 0, 1, key ? 0x65 : 0x41),
      Buffer.alloc(fillerBytes(frame), 0x88),
    ]);
    const packet = new EncodedPacket(
      key ? Buffer.concat([PARAMETERS, slice]) : slice,
      key ? 'key' : 'delta',
      frame / 25,
      1 / 25,
    );
    await source.add(packet, { decoderConfig: { codec: 'avc1.42c00a', codedWidth: 16, codedHeight: 16 } });
  }
  await output.finalize();
  return Buffer.from(output.target.buffer);
}

export const playlist = (...lines) =>
  ['#EXTM3U', '#EXT-X-TARGETDURATION:1', ...lines, '#EXT-X-ENDLIST', ''].join('\n');
