import type { Limits, SpeedChange, Transmission } from '@rondocast/model';

export const SCHEDULE_FORMAT = 'rondo.schedule/1';

export interface ScheduleTitle {
  readonly length: number;
  /** Media second x does not exist before time x. */
  readonly live?: boolean;
  /** Needed only by transmissions at a constant bit rate. */
  readonly frames?: { readonly fps: number; readonly bits: readonly number[] };
}

export interface ScheduleTransmission extends Transmission {
  /** An index into `titles`. Default 0. */
  readonly title?: number;
}

export interface ScheduleListen {
  /** An index into `transmissions`. */
  readonly transmission: number;
  readonly start: number;
  readonly end: number;
}

export interface ScheduleViewer {
  /** An index into `titles`. Default 0. */
  readonly title?: number;
  readonly arrival: number;
  /** Null for a viewer who was refused. */
  readonly play: number | null;
  readonly listens: readonly ScheduleListen[];
  readonly from?: number;
  readonly speeds?: readonly SpeedChange[];
}

/** A whole run, as it is saved. The keys of {@link ScheduleTitle} describe the only title, or the first. */
export interface Schedule extends ScheduleTitle {
  readonly format: typeof SCHEDULE_FORMAT;
  readonly protocol?: string;
  /** What the schedule claims to keep to. */
  readonly limits?: Limits;
  /** Every title, when there are several. */
  readonly titles?: readonly ScheduleTitle[];
  readonly transmissions: readonly ScheduleTransmission[];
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
