/** One synthetic clip, written in each layout. Sizes are in bytes and the order is coding order. */
export const CLIP = Array.from({ length: 25 }, (_, index) => {
  const place = index === 0 ? 0 : index % 3 === 1 ? index + 2 : index - 1;
  const type = place % 12 === 0 ? 'I' : place % 3 === 0 ? 'P' : 'B';
  const size = { I: 9000, P: 2000, B: 500 }[type] + ((index * index * 37) % 401);
  return { index, place, type, size, key: Number(type === 'I'), time: (place / 25).toFixed(6) };
});

const rows = (row, head = '') => `${head}${CLIP.map(row).join('\n')}\n`;
const flags = (key) => (key ? 'K_' : '__');
const packet = ({ time, size, key }) => ({
  codec_type: 'video',
  stream_index: 0,
  pts_time: time,
  size: `${size}`,
  flags: flags(key),
});
const sound = {
  codec_type: 'audio',
  stream_index: 1,
  pts_time: '0.000000',
  size: '99',
  flags: 'K_',
  side_data_list: [{ size: 7 }],
};
const pairs = (record) => Object.entries(record).map(([name, value]) => `${name}=${value}`);
const frameCsv = (durations, crops) =>
  rows(
    ({ key, time, size, type }) =>
      `frame,video,0,${key},${`512,${time},`.repeat(3)}${'512,0.040000,'.repeat(durations)}48,${size},640,360,${'0,'.repeat(crops)}yuv420p,1:1,${type},0,0,0` +
      `${key ? ',side_data,H.26[45] User Data\n' : ''}\nframe,audio,1,1,0,0.000000,0,0.000000,0,0.000000,1024,0.023220,99,371,fltp,1024,2,stereo`,
  );

/** Each is [format, text, whether it marks key frames]. */
export const SAMPLES = {
  'sizes in bytes': ['sizes', rows(({ size }) => size), false],
  'sizes in bits': ['sizes', rows(({ size }) => size * 8), false],
  'a JSON list': ['sizes', JSON.stringify(CLIP.map(({ size }) => size)), false],
  'numbered sizes': ['table', rows(({ index, size }) => `${index},${size}`), false],
  'TU Berlin': [
    'tu-berlin',
    rows(({ index, type, place, size }) => `${index + 1}\t\t${type}\t\t${place * 40}\t\t${size}`),
    true,
  ],
  'TU Berlin with a header': [
    'tu-berlin',
    rows(
      ({ index, type, place, size }) => `${index + 1}\t\t${type}\t\t${place * 40}\t\t${size}`,
      'Frame No.\tFrametype\tTime[ms]\tLength [byte]\n-------------\n',
    ),
    true,
  ],
  'Arizona State': [
    'arizona-state',
    rows(
      ({ place, type, size }) => `${place}\t${place * 40}.00000\t${type}\t${size * 8}\t41.5`,
      '# Frame   Time [ms]  Type   Size [Bit]   PSNR-Y [dB]   VQM (if exists)\n',
    ),
    true,
  ],
  'Arizona State with no header': [
    'arizona-state',
    rows(({ place, type, size }) => `${place} ${place * 40}.00000 ${type} ${size * 8} 41.5`),
    true,
  ],
  Evalvid: [
    'evalvid',
    rows(
      ({ index, type, size }) =>
        `${index + 1}\t${type.replace('I', 'H')}\t${size}\t${Math.ceil(size / 1024)}\t${(index - (index % 2)) / 25}`,
    ),
    true,
  ],
  'time, size and key': [
    'time-size-key',
    rows(({ index, size, key }) => `${(index * 0.0417 - 2).toFixed(4)}\t${size * 8}.0\t${key}`),
    true,
  ],
  'named columns': [
    'table',
    rows(
      ({ time, size, key }) => `${size},${Boolean(key)},${time},"a, b"`,
      'FrameSize,isKey,Timestamp,note\n',
    ),
    true,
  ],
  kilobytes: [
    'table',
    rows(({ place, size }) => `${place * 40}\t${size / 1000}`, 'time_ms\tSize (kB)\n'),
    false,
  ],
  'JSON Lines': [
    'table',
    rows(({ time, size, type }) => JSON.stringify({ time: Number(time), bytes: size, type })),
    true,
  ],
  'ffprobe JSON': [
    'ffprobe',
    JSON.stringify(
      {
        packets: CLIP.flatMap((frame) => [packet(frame), sound]),
        streams: [{ index: 0 }],
        format: { size: '1' },
      },
      undefined,
      4,
    ),
    true,
  ],
  'ffprobe default': [
    'ffprobe',
    rows((frame) =>
      ['[PACKET]', ...pairs(packet(frame)), '[SIDE_DATA]', 'size=7', '[/SIDE_DATA]', '[/PACKET]'].join('\n'),
    ),
    true,
  ],
  'ffprobe compact': ['ffprobe', rows((frame) => ['packet', ...pairs(packet(frame))].join('|')), true],
  'ffprobe packets': [
    'ffprobe',
    rows(({ time, size, key }) => `packet,video,0,512,${time},N/A,N/A,512,0.040000,${size},48,${flags(key)}`),
    true,
  ],
  'ffprobe chosen entries': ['ffprobe', rows(({ time, size, key }) => `${time},${size},${flags(key)}`), true],
  'ffprobe frames': ['ffprobe', frameCsv(1, 0), true],
  'ffprobe frames with crops': ['ffprobe', frameCsv(1, 4), true],
  'ffprobe frames with two durations': ['ffprobe', frameCsv(2, 4), true],
};

export const SABRE = JSON.stringify(
  {
    segment_duration_ms: 2000,
    bitrates_kbps: [1, 4],
    segment_sizes_bits: [
      [2000, 8008],
      [2100, 7000],
      [1900, 9000],
    ],
  },
  undefined,
  1,
);
