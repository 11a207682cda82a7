import { formatClock } from '@rondocast/charts';
import { type Action, type Arrival, InputError, parseDuration } from '@rondocast/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { TextField } from '../../parts/fields.js';
import { withAction } from './viewings.js';

interface Props {
  viewer: number;
  viewing: Arrival;
  /** Where the time slider stands. */
  time: number;
  /** Seconds of video. */
  length: number;
  onChange: (viewing: Arrival) => void;
}

function describe(action: Action): string {
  const what =
    action.kind === 'play'
      ? `jumps to ${formatClock(action.position)}`
      : action.kind === 'pause'
        ? 'pauses'
        : 'leaves';
  return `${what} at ${formatClock(action.time)}`;
}

/** Makes the chosen viewer jump, pause or leave at the time on the slider. */
export function ViewerActions({ viewer, viewing, time, length, onChange }: Props): VNode {
  const [target, setTarget] = useState('');
  const { actions = [] } = viewing;
  const halfway = Math.round(length / 2);
  const parse = (text: string): number => {
    const position = parseDuration(text);
    if (position > length) throw new InputError(`The video ends at ${formatClock(length)}.`);
    return position;
  };
  const isThere =
    time > viewing.time && !actions.some((action) => action.kind === 'stop' && action.time < time);
  const act = (action: Action): void => onChange(withAction(viewing, action));
  const jump = (): void =>
    act({ time, kind: 'play', position: target ? Math.min(length, parseDuration(target)) : halfway });
  const done = actions.length > 0 ? `Viewer ${viewer} ${actions.map(describe).join(', ')}. ` : '';
  return (
    <div class="viewer-actions" role="group" aria-label={`What viewer ${viewer} does`}>
      <TextField
        label="Jump to"
        value={target}
        placeholder={formatClock(halfway)}
        parse={parse}
        onChange={setTarget}
      />
      <button type="button" disabled={!isThere} onClick={jump}>
        Jump now
      </button>
      <button type="button" disabled={!isThere} onClick={() => act({ time, kind: 'pause' })}>
        Pause now
      </button>
      <button type="button" disabled={!isThere} onClick={() => act({ time, kind: 'stop' })}>
        Leave now
      </button>
      {actions.length > 0 && (
        <button type="button" onClick={() => onChange({ time: viewing.time, title: viewing.title })}>
          Watch to the end
        </button>
      )}
      <p class="hint">
        {done}
        {isThere ? `Now is ${formatClock(time)}.` : `Move the time to when viewer ${viewer} is there.`}
      </p>
    </div>
  );
}
