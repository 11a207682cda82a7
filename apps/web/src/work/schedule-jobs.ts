import type { Option } from '@rondocast/model';
import {
  followViewer,
  type ScheduleInput,
  type ScheduleOutput,
} from '@rondocast/presentation/schedule/follow-viewer';
import { protocols } from '@rondocast/registry';
import { finished, type Step } from './messages.js';

/** What a form needs of a protocol, as plain data. */
export interface ProtocolForm {
  readonly name: string;
  readonly summary: string;
  readonly live: boolean;
  readonly options: readonly (Pick<Option, 'kind' | 'description' | 'choices'> & { readonly key: string })[];
}

export function* protocolList(): Generator<Step<ProtocolForm[]>> {
  yield finished(
    protocols.map(({ name, summary, live = false, options }) => ({
      name,
      summary,
      live,
      options: Object.entries(options).map(([key, { kind, description, choices }]) => ({
        key,
        kind,
        description,
        choices,
      })),
    })),
  );
}

export function* schedule(input: ScheduleInput): Generator<Step<ScheduleOutput>> {
  yield finished(followViewer(input));
}
