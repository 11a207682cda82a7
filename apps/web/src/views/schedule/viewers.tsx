import { formatClock } from '@rondocast/charts';
import type { ScheduleInput } from '@rondocast/presentation/schedule/follow-viewer';
import type { VNode } from 'preact';
import { IconButton } from '../../parts/icon.js';
import type { Settings } from '../../state/settings.js';
import { formatViewings } from './viewings.js';

/** Picks the viewer to follow, and removes it. */
export function Viewers({
  input: { arrivals, viewer },
  settings: { set },
}: {
  input: ScheduleInput;
  settings: Settings;
}): VNode {
  const remove = (): void =>
    set({ viewers: formatViewings(arrivals.filter((_, index) => index !== viewer)), viewer: 'none' });
  return (
    <div class="chips" role="group" aria-label="Viewer to follow">
      <button type="button" aria-pressed={viewer === undefined} onClick={() => set({ viewer: 'none' })}>
        Whole schedule
      </button>
      {arrivals.map(({ time }, index) => (
        <button
          key={index}
          type="button"
          aria-pressed={index === viewer}
          onClick={() => set({ viewer: String(index) })}
        >
          Viewer {index} <small>{formatClock(time)}</small>
        </button>
      ))}
      {viewer !== undefined && arrivals.length > 1 && (
        <IconButton name="close" label={`Remove viewer ${viewer}`} onClick={remove} />
      )}
    </div>
  );
}
