import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openTitle } from '../src/index.js';
import { parseCues } from '../src/subtitles/cues.js';
import { decodeSubtitles } from '../src/subtitles/encoding.js';
import { textSegments } from '../src/subtitles/webvtt.js';
import { mp3, withFiles } from './support.js';

const srt = (text: string) => `1\n00:00:01,000 --> 00:00:02,000\n${text}\n`;

/** Encodes by looking each letter up in the decoder's own table. */
function encoded(text: string, encoding: string) {
  const alphabet = new TextDecoder(encoding).decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    { stream: true },
  );
  return Buffer.from([...text].map((letter) => alphabet.indexOf(letter)));
}

test.each([
  ['windows-1252', 'fr', 'Déjà vu, mon cœur… 5 €'],
  ['windows-1250', 'pl', 'Zażółć gęślą jaźń'],
  ['windows-1253', 'el', 'Καλημέρα κόσμε'],
  ['koi8-r', 'ru', 'Это было очень давно, и никто уже не помнит, что именно он сказал.'],
  ['windows-1251', undefined, 'Это было очень давно, и никто уже не помнит, что именно он сказал.'],
  ['windows-1252', undefined, 'Déjà vu'],
])('reads %s, with the language %s', (encoding, language, text) => {
  expect(decodeSubtitles(encoded(srt(text), encoding), language).text).toBe(srt(text));
});

test('a byte-order mark, UTF-16 and CRLF change nothing', () => {
  const [clean, saved] = [srt('Grüße\nan alle'), srt('Grüße\nan alle').replaceAll('\n', '\r\n')];
  const utf16 = Buffer.from(saved, 'utf16le');
  for (const bytes of [
    Buffer.from(`\ufeff${saved}`),
    utf16,
    Buffer.from(`\ufeff${saved}`, 'utf16le').swap16(),
  ]) {
    expect(parseCues(decodeSubtitles(bytes).text)).toEqual(parseCues(clean));
  }
});

test.each([
  [
    srt('{\\an8}<font color="red"><I>a</I></font> < b & c --> d <script>'),
    '<i>a</i> &lt; b &amp; c --&gt; d &lt;script&gt;',
  ],
  [`${srt('one\n\ntwo')}\n2\n00:00:05,000 --> 00:00:06,000\n1984\n`, 'one\ntwo'],
  ['WEBVTT\n\nname\n00:01.000 --> 00:02.000\n<v Ann>a &amp; b\n\nNOTE no\n', '<v Ann>a &amp; b'],
  [
    '[Events]\nFormat: Layer, Start, End, Style, Text\nDialogue: 0,0:00:01.00,0:00:02.00,X,{\\i1\\pos(1,2)}a, b\\Nc{\\p1}m 0 0',
    '<i>a, b\nc</i>',
  ],
])('turns %j into WebVTT', (file, text) => {
  expect(parseCues(file)[0]).toMatchObject({ start: 1, end: 2, text });
});

test('every cue is in each segment during which it shows', () => {
  const cues = Array.from({ length: 60 }, (_, index) => ({
    start: 3.1 * index,
    end: 3.1 * index + (index % 9 ? 2 : 50),
    text: `<${index}>`,
  }));
  const bounds = Array.from({ length: 101 }, (_, part) => 2 * part);
  const segments = [...textSegments(cues, bounds, 0)];
  expect(segments.reduce((sum, { duration }) => sum + duration, 0)).toBe(200);
  for (const { part, duration, text } of segments) {
    const due = cues.filter(({ start, end }) => start < bounds[part] + duration && end > bounds[part]);
    expect(text.match(/<\d+>/g)).toEqual(due.map((cue) => cue.text));
  }
});

test('the name of a file beside a film gives its language and purpose', () => {
  const names = [
    'a.srt',
    'a.eng.forced.srt',
    'a.en.hi.srt',
    'a.hi.srt',
    'a.pt-BR.default.vtt',
    'Subs/a/2_German.srt',
    'a.2.srt',
    'a.sup',
  ];
  const files = {
    'a.mp3': mp3(),
    'a.2.mp3': mp3(),
    ...Object.fromEntries(names.map((name) => [name, srt('x')])),
  };
  return withFiles(files, async (folder, cache) => {
    const said = [];
    const { manifest } = await openTitle(join(folder, 'a.mp3'), {
      cache,
      log: ({ message }) => said.push(message),
    });
    expect(manifest.tracks.filter(({ type }) => type === 'subtitles')).toMatchObject([
      { name: 'English (SDH)', language: 'en' },
      { name: 'English (forced)', language: 'en', forced: true },
      { name: 'Hindi' },
      { language: 'pt-BR', default: true },
      { name: 'Subtitles 5', default: false },
      { language: 'de' },
    ]);
    expect(said).toEqual([expect.stringContaining('a.sup are left out')]);
  });
});
