/**
 * Runs any protocol for viewers who start anywhere, jump, pause and leave. It does no I/O and has no clock.
 *
 * This is a building block of the simulator and the server. To plan or simulate, start with
 * `@rondocast/planner` or `@rondocast/simulator`.
 *
 * ```ts
 * import { drive } from '@rondocast/driver';
 * import { constantRateVideo, createService } from '@rondocast/model';
 * import { cbhd } from '@rondocast/protocol-cbhd';
 *
 * const service = createService(cbhd, [{ video: constantRateVideo(7200), realViewers: true }], { wait: 60 });
 * const output = { send: console.log, admit() {}, retune() {}, refuse() {} };
 * const scheduler = drive(service, [output], { realViewers: true });
 * scheduler.request({ viewer: 0, title: 0, time: 12 });
 * scheduler.seek({ viewer: 0, title: 0, time: 200, from: 3000 });
 * scheduler.leave({ viewer: 0, title: 0, time: 500 });
 * scheduler.advance(9000); // nothing starts after 560 s
 * ```
 *
 * @packageDocumentation
 */
export { drive, type DriveOptions } from './drive.js';
export { Timetable } from './timetable.js';
