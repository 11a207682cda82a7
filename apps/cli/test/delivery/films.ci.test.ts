// One library of awkward films, served once. ffmpeg and ffprobe judge what the gateway gives.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BASE, GATEWAY, probe, serveLibrary, urlOf, watched } from './support/films.js';
import { inNamespace, type Namespace, type Running } from './support/namespace.js';

const FILMS = String.raw`
mkdir -p 'films/Show/Season 1' && cd films && cp ../base.mp4 ../b.mp4 .
GAP="aselect='not(between(t,2.1,2.5))'"
$F -i base.mp4 -c:v copy -af "$GAP" -c:a aac gap.mp4
$F -i gap.mp4 -c copy gap-mkv.mkv
$F -i base.mp4 -c:v copy -af "$GAP" -c:a ac3 gap-ac3.mkv
$F -i b.mp4 -c copy -movflags frag_keyframe+empty_moov frag.mp4
$F -i b.mp4 -c copy -movflags negative_cts_offsets negative.mp4
$F -i b.mp4 -itsoffset 1 -i b.mp4 -map 0:v -map 1:a -c copy late.mp4
$F -i base.mp4 -vf "select='not(between(t,1,2.5))'" -fps_mode vfr $X -bf 3 -c:a copy uneven.mkv
$F -i base.mp4 -map 0:v -map 0:a -map 0:a -c copy -c:a:1 ac3 -ac:a:1 6 mix.mp4
$F -i base.mp4 -map 0:v -map 0:a -map 0:a -c copy -disposition:a:0 0 -disposition:a:1 default \
   -metadata:s:a:0 language=eng -metadata:s:a:1 language=fre second.mp4
$F -i base.mp4 -map 0:v -map 0:v -map 0:a -c copy -c:v:1 libx264 -filter:v:1 scale=64:36,trim=end_frame=1 thumb.mp4
$F -i base.mp4 -i ../s.srt -map 0 -map 1 -c copy -c:s mov_text subs.mp4
$F -i base.mp4 -i ../s.srt -map 0 -map 1 -c copy subs-srt.mkv
$F -i base.mp4 -i ../s.srt -map 0 -map 1 -c copy -c:s ass subs-ass.mkv
cp base.mp4 beside.mp4 && cp ../s.srt beside.en.srt
for kind in mkv ts m2ts mov; do $F -i b.mp4 -c copy $kind.$kind; done
$F -i b.mp4 -c copy -output_ts_offset 95440 wrap.ts
$F -i b.mp4 -c copy -f matroska - > piped.mkv
$F -i base.mp4 -i ../s.srt -c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 50 -c:a libopus vp9.webm
$F -i base.mp4 -c:v libaom-av1 -usage realtime -cpu-used 8 -g 50 -c:a libvorbis av1.webm
HDR='master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,1):max-cll=1000,400'
$F -i base.mp4 -c:v libx265 -preset ultrafast -pix_fmt yuv420p -x265-params "log-level=none:keyint=50:$HDR" \
   -color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc -tag:v hvc1 -c:a copy ../hevc.mp4
$F -i ../hevc.mp4 -c:v copy -c:a eac3 hevc-ts.ts
$F -i b.mp4 -c:v copy -c:a mp2 mp2.ts
$F -i b.mp4 -c:v copy -c:a ac3 ac3-m2ts.m2ts
for codec in ac3 flac libmp3lame pcm_s24le dca; do $F -i b.mp4 -c:v copy -c:a $codec -strict -2 $codec-mkv.mkv; done
$F -i base.mp4 -c:v copy -c:a ac3 ac3.mp4
# mkvmerge laces frames of sound, and can compress subtitles.
mkvmerge -q -o laced.mkv b.mp4
mkvmerge -q -o laced-vorbis.mkv av1.webm
mkvmerge -q -o packed.mkv libmp3lame-mkv.mkv --compression 0:zlib ../s.srt
$F -i base.mp4 -c:v copy -c:a pcm_s16le pcm.mov
$F -i base.mp4 -c copy -metadata:s:v rotate=90 turned.mp4
$F -i base.mp4 -c copy -timecode 01:00:00:00 auxiliary.mp4
$F -i base.mp4 -map 0 -map 0:a -c copy -c:a:1 aac -filter:a:1 atrim=end=0.0000001 -movflags frag_keyframe+empty_moov empty.mp4
$F -ss 1.3 -i b.mp4 -c copy trim.mp4
for kind in m4a mp3 aac flac wav opus; do $F -i base.mp4 -vn sound-$kind.$kind; done
for codec in mpeg4 mjpeg mpeg2video; do $F -i base.mp4 -c:v $codec -c:a copy old-$codec.mp4; done
$F -i base.mp4 old.avi
$F -i base.mp4 -c copy -movflags faststart ../whole.mp4
head -c $(($(stat -c %s ../whole.mp4) * 6 / 10)) ../whole.mp4 > short.mp4
head -c $(($(stat -c %s mkv.mkv) * 6 / 10)) mkv.mkv > short-mkv.mkv
head -c 50000 base.mp4 > no-index.mp4
for name in 'Show/Season 1/E1.mp4' '...And More.mp4' twin.mp4 "$(printf 'Caf\351.mp4')"; do cp base.mp4 "$name"; done
cp mov.mov twin.mov
printf '#EXTM3U\n#EXTINF:8,Base\nbase.mp4\n' > favourites.m3u
mkdir locked && head -c 16 /dev/urandom > locked/secret.key && printf 'secret.key\nlocked/secret.key\n' > ../key-info
$F -i b.mp4 -c copy -hls_time 2 -hls_list_size 0 -start_number 7 -hls_key_info_file ../key-info locked/index.m3u8
`;

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const box = (type: string, content: Buffer) =>
  Buffer.concat([hex((content.length + 8).toString(16).padStart(8, '0')), Buffer.from(type), content]);

/** This ffmpeg writes none of these boxes, so they are put into the sample entry of a file whose index comes last. */
function withHdrBoxes(film: Buffer): Buffer {
  const boxes = Buffer.concat([
    box('mdcv', hex('33c2 86c4 1d4c 0bb8 84d0 3e80 3d13 4042 00989680 00000001')),
    box('clli', hex('03e8 0190')),
    box('dvvC', Buffer.concat([hex('0100 1035 10')], 24)),
  ]);
  let at = film.lastIndexOf('moov');
  for (const type of ['moov', 'trak', 'mdia', 'minf', 'stbl', 'stsd', 'hvc1']) {
    at = film.indexOf(type, at);
    film.writeUInt32BE(film.readUInt32BE(at - 4) + boxes.length, at - 4);
  }
  const end = at - 4 + film.readUInt32BE(at - 4) - boxes.length;
  return Buffer.concat([film.subarray(0, end), boxes, film.subarray(end)]);
}

let namespace: Namespace;
let server: Running;
let finish = async () => {};

beforeAll(async () => {
  namespace = await new Promise((started, failed) => {
    const over = inNamespace((made) => {
      started(made);
      return new Promise((end) => (finish = () => Promise.resolve(end()).then(() => over)));
    }).catch(failed);
  });
  await namespace.sh(BASE + FILMS);
  const hdr = withHdrBoxes(await readFile(join(namespace.folder, 'hevc.mp4')));
  await writeFile(join(namespace.folder, 'films/hdr.mp4'), hdr);
  await namespace.sh('ffmpeg -v error -i films/hdr.mp4 -c copy films/hdr-mkv.mkv');
  server = await serveLibrary(namespace, 'films');
});
afterAll(() => finish());

const stem = (file: string) => file.replace(/(\/index)?\.\w+$/, '');
const FRAME = 0.04;

describe.concurrent('every picture arrives, with the beep as far from the flash as in the file', () => {
  test.each(
    `base.mp4 gap.mp4 gap-mkv.mkv gap-ac3.mkv frag.mp4 negative.mp4 late.mp4 uneven.mkv mix.mp4 thumb.mp4 mkv.mkv
    piped.mkv ts.ts m2ts.m2ts mov.mov wrap.ts vp9.webm av1.webm hdr.mp4 hdr-mkv.mkv hevc-ts.ts mp2.ts ac3-m2ts.m2ts
    ac3-mkv.mkv flac-mkv.mkv libmp3lame-mkv.mkv pcm_s24le-mkv.mkv dca-mkv.mkv ac3.mp4 pcm.mov auxiliary.mp4 empty.mp4
    laced.mkv laced-vorbis.mkv packed.mkv`.split(/\s+/),
  )('%s', async (file) => {
    const [served, source] = await Promise.all(
      [urlOf(stem(file)), `films/${file}`].map((input) => watched(namespace, input)),
    );
    expect(served.errors).toEqual([]);
    expect(served.pictures).toEqual(source.pictures);
    expect(Math.abs(served.beep - served.flash - (source.beep - source.flash))).toBeLessThan(FRAME / 8);
  });
});

describe.concurrent('a library', () => {
  test.each(['gap', 'frag'])("%s is as well in step as ffmpeg's own HLS of it", async (name) => {
    await namespace.sh(
      `mkdir own-${name} && ffmpeg -v error -i films/${name}.mp4 -c copy -hls_list_size 0 own-${name}/x.m3u8`,
    );
    const [served, own] = await Promise.all(
      [urlOf(name), `own-${name}/x.m3u8`].map((input) => watched(namespace, input)),
    );
    expect(Math.abs(served.beep - served.flash)).toBeLessThan(
      Math.min(FRAME, Math.abs(own.beep - own.flash) + 0.001),
    );
  });

  test.each(['m4a', 'mp3', 'aac', 'flac', 'wav', 'opus'])('serves sound alone from %s', async (kind) => {
    const { beep, errors } = await watched(namespace, urlOf(`sound-${kind}`), { picture: false });
    expect(errors).toEqual([]);
    expect(Math.abs(beep - 3)).toBeLessThan(FRAME);
  });

  test('keeps every sound track, with its language, channels and default flag', async () => {
    const sounds = async (name: string) =>
      (await probe(namespace, urlOf(name))).filter((stream) => stream.codec_type === 'audio');
    expect(await sounds('mix')).toMatchObject([
      { codec_name: 'aac', channels: 1 },
      { codec_name: 'ac3', channels: 6 },
    ]);
    expect(await namespace.get(urlOf('mix'))).toMatch(/CHANNELS="1".*\n.*CHANNELS="6"/);
    expect(await sounds('second')).toMatchObject([
      { tags: { language: 'en' } },
      { tags: { language: 'fr' } },
    ]);
    // ffprobe calls the only track of any MP4 file the default, so the playlist must say.
    expect(await namespace.get(urlOf('second'))).toMatch(/"en",DEFAULT=NO.*\n.*"fr",DEFAULT=YES/);
    const { flash, beep } = await watched(namespace, urlOf('second'), { sound: 1 });
    expect(Math.abs(beep - flash)).toBeLessThan(FRAME / 8);
  });

  test.each(['subs', 'subs-srt', 'subs-ass', 'vp9', 'packed', 'beside'])(
    'gives the subtitles of %s as WebVTT',
    async (name) => {
      const list = /TYPE=SUBTITLES.*URI="(.*?)"/.exec(await namespace.get(urlOf(name)))[1];
      const segment = urlOf(name, /^segment.*/m.exec(await namespace.get(urlOf(name, list)))[0]);
      const { packets } = await namespace
        .start(['ffprobe', '-v', 'error', '-show_packets', '-of', 'json', segment])
        .json();
      const text = await namespace.get(segment);
      expect(text).toMatch(/^Hello$/m);
      // The cue ends as the flash begins.
      const end =
        Number(packets[0].pts_time) +
        Number(packets[0].duration_time) +
        Number(/MPEGTS:(\d+)/.exec(text)[1]) / 90_000;
      expect(Math.abs(end - (await watched(namespace, urlOf(name))).flash)).toBeLessThan(FRAME);
    },
  );

  test.each(['hdr.mp4', 'hdr-mkv.mkv', 'turned.mp4'])(
    'keeps what %s says of how to show it',
    async (file) => {
      const [[served], [source]] = await Promise.all(
        [urlOf(stem(file), 'init-000000.mp4'), `films/${file}`].map((input) => probe(namespace, input)),
      );
      // Containers write the same number as different fractions.
      const facts = ({ side_data_list: list }) =>
        list
          .map((data) => JSON.stringify(data).replace(/(\d+)\/(\d+)/g, (_, a, b) => (a / b).toFixed(4)))
          .sort();
      expect(facts(source)).toHaveLength(file === 'turned.mp4' ? 1 : 3);
      expect(facts(served)).toEqual(facts(source));
    },
  );

  test('says why a trimmed film starts early, and keeps it in step', async () => {
    const { flash, beep } = await watched(namespace, urlOf('trim'));
    expect(Math.abs(beep - flash)).toBeLessThan(FRAME / 8);
    expect(server.stderr).toContain('trim: It starts 1.3 s before the point it was trimmed at');
  });

  test.each(['short', 'short-mkv'])('warns that %s is cut short', async (name) => {
    expect((await watched(namespace, urlOf(name))).pictures.length).toBeGreaterThan(100);
    expect(server.stderr).toContain(`${name}: The file is cut short`);
  });

  test('lists each film under a name of its own, which plays', async () => {
    const list = await namespace.get(`${GATEWAY}/playlist.m3u`);
    for (const name of ['Show/Season 1/E1', '...And More', 'twin', 'twin.mp4', 'Café']) {
      expect(list).toContain(`,${name}\n${urlOf(name)}\n`);
      expect((await probe(namespace, urlOf(name))).map((stream) => stream.codec_name)).toEqual([
        'h264',
        'aac',
      ]);
    }
    expect(list).not.toContain('favourites');
    await namespace.rondo('strm', '--output', 'strm').output();
    expect(await namespace.sh('cat "strm/Show/Season 1/E1.strm"')).toBe(`${urlOf('Show/Season 1/E1')}\n`);
  });

  test('passes encrypted segments through, with their key', async () => {
    const [served, source] = await Promise.all(
      [urlOf('locked'), 'films/b.mp4'].map((input) => watched(namespace, input)),
    );
    expect(served.pictures).toEqual(source.pictures);
    await namespace.save('saved', undefined, '--title', 'locked').output();
    await namespace.sh(
      'cmp saved/key-*.key films/locked/secret.key && cmp saved/segment-000000.ts films/locked/index7.ts',
    );
  });

  test('names what it cannot serve in the log, in /status and by a command, with a remedy that works', async ({
    expect,
  }) => {
    const check = namespace.rondo('check', 'films', '--json');
    expect(await check.exited).toBe(1);
    const { unserved } = JSON.parse(check.stdout);
    expect(unserved.map(({ path, cause }) => `${path}: ${cause}`)).toEqual([
      expect.stringMatching(/^films\/no-index.mp4: .*cut short/),
      expect.stringMatching(/^films\/old-mjpeg.mp4: .*MJPEG/),
      expect.stringMatching(/^films\/old-mpeg2video.mp4: .*MPEG-2/),
      expect.stringMatching(/^films\/old-mpeg4.mp4: .*MPEG-4 Part 2/),
      expect.stringMatching(/^films\/old.avi: .*AVI/),
    ]);
    const status = async () => JSON.parse(await namespace.get('http://127.0.0.1:4750/status')).unserved;
    await expect.poll(status, { timeout: 60_000 }).toEqual(unserved);
    for (const { path, cause } of unserved) expect(server.stderr).toContain(`${path}: ${cause}`);
    await namespace.sh(`${/ffmpeg .*/.exec(unserved[3].remedy)[0]} < /dev/null`);
    await expect
      .poll(() => namespace.get(`${GATEWAY}/playlist.m3u`), { timeout: 60_000 })
      .toContain('old-mpeg4 (converted)');
    expect((await watched(namespace, urlOf('old-mpeg4 (converted)'))).pictures).toHaveLength(200);
  });
});
