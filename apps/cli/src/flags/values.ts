import {
  formatBitRate,
  formatDuration,
  InputError,
  parseBitRate,
  parseCount,
  parseDuration,
  parseNumber,
  parseRequestRate,
  parseSize,
} from '@rondocast/model';
import { InvalidArgumentError } from 'commander';
import { notify } from '../output/print.js';

type Parser<Value = number> = (text: string) => Value;

/** Lets commander name the flag in front of a parser's own message. */
export function flagValue<Value>(parse: Parser<Value>): Parser<Value> {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InvalidArgumentError(`It ${error.reason.replace(`"${text}" `, '')}.`);
    }
  };
}

/** The same parser, refusing zero. */
export function positive(parse: Parser): Parser {
  return (text) => {
    const value = parse(text);
    if (value <= 0) throw new InvalidArgumentError('It must be above 0.');
    return value;
  };
}

/** The same parser, with a notice of how it read a value that the user may have meant differently. */
function withNotice(parse: Parser, noticeFor: (text: string, value: number) => string | undefined): Parser {
  return (text) => {
    const value = parse(text);
    const notice = noticeFor(text.trim(), value);
    if (notice) notify(notice);
    return value;
  };
}

/** Bits a second. No video or link is this slow, so a bare number under it was probably meant in another unit. */
const LEAST_LIKELY_RATE = 100_000;

export const bitRate = withNotice(flagValue(parseBitRate), (text, value) =>
  /^[\d.]+$/.test(text) && value > 0 && value < LEAST_LIKELY_RATE
    ? `A bare ${text} is read as ${formatBitRate(value)}. For more, add a unit, as in ${text}kb/s or ${text}Mb/s.`
    : undefined,
);
export const count = flagValue(parseCount);
export const duration = withNotice(flagValue(parseDuration), (text, value) => {
  if (/^\d+:\d+$/.test(text) && value > 0) {
    return `${text} is read as minutes and seconds, which is ${formatDuration(value)}. For hours and minutes, write ${text}:00.`;
  }
  return /^[\d.]+ ?M$/.test(text) ? `${text} is read as ${value / 60} minutes.` : undefined;
});
export const number = flagValue(parseNumber);
export const requestRate = flagValue(parseRequestRate);
export const size = flagValue(parseSize);

/** Seconds of video, or a size that becomes seconds once the video is known. */
export type BufferValue = number | { readonly bits: number };

export function buffer(text: string): BufferValue {
  if (/\d\s*(?:[kmgt]i?)?(?:b|bits?|bytes?)\s*$/i.test(text)) return { bits: size(text) };
  if (!/^[\d.]+ ?m$/i.test(text)) return duration(text);
  const seconds = flagValue(parseDuration)(text);
  notify(`${text} is read as ${seconds / 60} minutes of video. For a size, write ${seconds / 60}MB.`);
  return seconds;
}
