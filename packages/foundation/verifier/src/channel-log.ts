import { firstIndex } from '@rondocast/core';
import { ALL_CHANNELS, type Listen, TIME_TOLERANCE, type Transmission } from '@rondocast/model';
import { type Fault, figure } from './fault.js';
import type { Hearing } from './pieces.js';

/** What each channel of one title carries, in time order. */
export class ChannelLog {
  readonly #channels = new Map<number, Transmission[]>();

  /** Takes transmissions in any order. One whose channel is taken is left out, and gives a fault. */
  add(transmission: Transmission): Fault | undefined {
    const { channel, start, end } = transmission;
    if (end === start) return undefined;
    let log = this.#channels.get(channel);
    if (!log) this.#channels.set(channel, (log = []));
    const appends = log.length === 0 || log[log.length - 1].start <= start;
    const index = appends ? log.length : firstIndex(log.length, (other) => log[other].start > start);
    let clash: number | undefined;
    if (index > 0 && log[index - 1].end > start + TIME_TOLERANCE) clash = start;
    else if (index < log.length && end > log[index].start + TIME_TOLERANCE) clash = log[index].start;
    if (clash !== undefined) {
      const message = `Channel ${channel} carries two transmissions at ${figure(clash)} s.`;
      return { kind: 'double-booked', message, channel, time: clash };
    }
    if (appends) log.push(transmission);
    else log.splice(index, 0, transmission);
    return undefined;
  }

  /** What a viewer hears through `listens` before the time `until`. */
  heard(listens: readonly Listen[], until: number): Hearing[] {
    const hearings: Hearing[] = [];
    let previous: Listen | undefined;
    for (const listen of this.#byChannel(listens)) {
      // Where two listens to one channel overlap, the overlap is heard only once.
      const opens =
        previous?.channel === listen.channel ? Math.max(listen.start, previous.end) : listen.start;
      const closes = Math.min(listen.end, until);
      if (closes <= opens) continue;
      previous = listen;
      const log = this.#channels.get(listen.channel) ?? [];
      let index = firstIndex(log.length, (other) => log[other].end > opens);
      for (; index < log.length && log[index].start < closes; index++) {
        const transmission = log[index];
        const start = Math.max(opens, transmission.start);
        const end = Math.min(closes, transmission.end);
        if (end - start > TIME_TOLERANCE / 10) hearings.push({ transmission, start, end });
      }
    }
    return hearings;
  }

  /** The listens in order of channel and time, with each one to all channels spelled out. */
  #byChannel(listens: readonly Listen[]): Listen[] {
    const named = listens.filter(({ channel }) => channel !== ALL_CHANNELS);
    // Every jump may add another listen to all channels. Merge those first, since each is then copied for
    // every channel.
    const spans: { start: number; end: number }[] = [];
    const toAll = listens.filter(({ channel }) => channel === ALL_CHANNELS);
    for (const { start, end } of toAll.sort((a, b) => a.start - b.start)) {
      const last = spans.at(-1);
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else spans.push({ start, end });
    }
    for (const { start, end } of spans) {
      for (const channel of this.#channels.keys()) named.push({ channel, start, end });
    }
    return named.sort((a, b) => a.channel - b.channel || a.start - b.start);
  }

  /** Frees the transmissions that ended before `time`. */
  forget(time: number): void {
    for (const [channel, log] of this.#channels) {
      const stale = firstIndex(log.length, (index) => log[index].end >= time);
      if (stale === log.length) this.#channels.delete(channel);
      else log.splice(0, stale);
    }
  }
}
