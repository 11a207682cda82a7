import { defineProtocol, option } from '@rondocast/model';
import { deadline } from '@rondocast/protocol-deadline';
import { type AutoOptions, fit } from './fit.js';

/** Picks a method from the limits alone, and follows demand without a forecast. */
export const auto = defineProtocol<AutoOptions>({
  name: 'auto',
  summary: 'Sends as little as it can within every limit, whatever the demand',
  alternative: deadline,
  options: {
    channels: option.count('most channels to send at once; by default the cap, or as many as help'),
    delaySlots: option.count(
      'serve everyone from a calendar with this many slots in the wait; by default chosen from the limits',
    ),
  },
  design(setting, options) {
    const strategy = fit(setting, options);
    return {
      // A wait that auto chose follows from the options as they were given.
      options: { ...options, ...(setting.limits.wait !== undefined && strategy.options) },
      guarantees: strategy.guarantees,
      describe: () => strategy.description,
      createScheduler(output) {
        const part = strategy.start(
          (transmission) => output.send(transmission),
          (index) => strategy.fixedChannels + index,
        );
        return {
          request: ({ viewer, time }) => output.admit(viewer, part.serve(time)),
          advance: (time) => part.advance?.(time),
        };
      },
    };
  },
});
