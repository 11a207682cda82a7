import type { Limits, MediaRange, SpeedChange, Transmission } from '@rondocast/model';

/** The format of a schedule whose viewers all play from the beginning to the end. */
export const SCHEDULE_FORMAT = 'rondo.schedule/1';

/** The format of a schedule whose viewers may start anywhere, jump, pause and leave. */
export const VIEWINGS_FORMAT = 'rondo.schedule/2';

/** A video, as a saved schedule describes it. */
export interface ScheduleTitle {
  /** The length of the video in seconds. */
  readonly length: number;
  /** Media second x does not exist before time x. */
  readonly live?: boolean;
  /** The rate of a constant-rate video. Needed only to check `limits.link`. */
  readonly bitsPerSecond?: number;
  /** Needed only by transmissions at a constant bit rate, and to check `limits.link`. */
  readonly frames?: { readonly fps: number; readonly bits: readonly number[] };
}

/** A transmission in a saved schedule. */
export interface ScheduleTransmission extends Transmission {
  /** An index into `titles`. Default 0. */
  readonly title?: number;
}

/** A viewer of a saved schedule receives some or all of one transmission. */
export interface ScheduleListen {
  /** An index into `transmissions`. */
  readonly transmission: number;
  /** The clock time at which the viewer tunes in. */
  readonly start: number;
  /** The clock time at which it tunes out. */
  readonly end: number;
}

/** A jump, or a resume after a pause. */
export interface ScheduleJump {
  /** The clock time at which the viewer asks for it. */
  readonly asked: number;
  /** Null for a jump that was refused. */
  readonly play: number | null;
  /** The media second at which it starts. */
  readonly from: number;
  /** The clock time at which it stops playing. Default: at the end of the video. */
  readonly stop?: number;
  /** Changes of play speed, in time order. */
  readonly speeds?: readonly SpeedChange[];
}

/** One viewing. `play`, `from`, `stop` and `speeds` describe its first stretch, and `jumps` the others. */
export interface ScheduleViewer {
  /** An index into `titles`. Default 0. */
  readonly title?: number;
  /** The clock time of its request. */
  readonly arrival: number;
  /** Null for a viewer who was refused. */
  readonly play: number | null;
  /** What it receives during the whole viewing. */
  readonly listens: readonly ScheduleListen[];
  /**
   * The media second at which playing starts. Default 0. In version 1, only a live viewer may start later.
   */
  readonly from?: number;
  /** Changes of play speed, in time order. Default: normal speed throughout. */
  readonly speeds?: readonly SpeedChange[];
  /** Version 2 only. The clock time at which playing stops. Default: at the end of the video. */
  readonly stop?: number;
  /** Version 2 only. In the order in which they were asked for. */
  readonly jumps?: readonly ScheduleJump[];
  /** Version 2 only. Media that the viewer has from the outset. */
  readonly holds?: readonly MediaRange[];
}

/** A whole run, as it is saved. The keys of {@link ScheduleTitle} describe the only title, or the first. */
export interface Schedule extends ScheduleTitle {
  /** The name and version of the format. */
  readonly format: typeof SCHEDULE_FORMAT | typeof VIEWINGS_FORMAT;
  /** The name of the protocol that made it, for information only. */
  readonly protocol?: string;
  /** What the schedule claims to keep to. */
  readonly limits?: Limits;
  /** Every title, when there are several. */
  readonly titles?: readonly ScheduleTitle[];
  /** All that the server sends, in any order. */
  readonly transmissions: readonly ScheduleTransmission[];
  /** Every viewer, refused ones included. Faults name a viewer by its index here. */
  readonly viewers: readonly ScheduleViewer[];
}

/** The schedule as JSON with one transmission or viewer a line, in parts, since it may not fit one string. */
export function* scheduleText({ transmissions, viewers, ...head }: Schedule): Generator<string> {
  let text = JSON.stringify(head).slice(0, -1);
  for (const [key, rows] of Object.entries({ transmissions, viewers })) {
    text += `,\n"${key}":[`;
    for (let index = 0; index < rows.length; index++) {
      text += `${index > 0 ? ',' : ''}\n${JSON.stringify(rows[index])}`;
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
    text += '\n]';
  }
  yield `${text}}\n`;
}
