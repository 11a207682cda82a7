import { defineProtocol, option } from '@rondocast/model';
import { deadline } from '@rondocast/protocol-deadline';
import { type AutoOptions, fit } from './fit.js';

/** Takes the method that costs least within the limits. Its guarantees never rest on the expected rate. */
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
    const method = fit(setting, options);
    return {
      // The method's own options are reported only for a given wait. When auto chose the wait, passing them
      // back could change that choice.
      options: { ...options, ...(setting.limits.wait !== undefined && method.options) },
      guarantees: method.guarantees,
      describe: () => method.description,
      createScheduler: (output) => method.createScheduler(output),
    };
  },
});
