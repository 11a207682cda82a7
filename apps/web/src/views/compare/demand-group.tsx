import type { Habits } from '@rondocast/workload';
import type { VNode } from 'preact';
import { ChoiceField, FlagField, Group, QuantityField, TextField } from '../../parts/fields.js';
import { FileDrop } from '../../parts/file-drop.js';
import { SkipField } from '../../parts/groups.js';
import type { Inputs, ViewProps } from '../../state/inputs.js';
import type { SettingValues } from '../../state/settings.js';

const HABITS = [
  ['', 'Whole'],
  ['typical', 'Typical'],
] as const;

/** A live event cannot be jumped ahead in, and a viewing log already says what each viewer did. */
const takesHabits = ({ live }: SettingValues, { log }: Inputs): boolean =>
  live === undefined && !log.loaded?.content.viewings;

export function habitsOf(values: SettingValues, inputs: Inputs): Habits {
  return values.habits === 'typical' && takesHabits(values, inputs) ? 'typical' : 'whole';
}

export function DemandGroup({ settings, inputs }: ViewProps): VNode {
  const { log } = inputs;
  const { values, set } = settings;
  const titles = log.loaded?.content.titles ?? [];
  const popular = titles.slice(0, 3).map(({ name, requests }) => `${name} (${requests})`);
  return (
    <Group title="Demand">
      {!log.loaded && <QuantityField name="rate" settings={settings} />}
      {takesHabits(values, inputs) && (
        <ChoiceField
          label="Habits"
          value={values.habits}
          choices={HABITS}
          onChange={(habits) => set({ habits })}
        />
      )}
      <FileDrop input={log} prompt="Drop or pick a log of requests or viewings" />
      {log.loaded && (titles.length > 1 || values.title) && (
        <TextField
          label="Title"
          value={values.title}
          placeholder="all"
          hint={`Most requested: ${popular.join(', ')}`}
          onChange={(title) => set({ title })}
        />
      )}
      <details class="more">
        <summary>More</summary>
        <FlagField
          label="Live event"
          value={values.live}
          onChange={(live) => set({ live, curves: undefined })}
        />
        {!log.loaded && <QuantityField name="for" settings={settings} />}
        <QuantityField name="seed" settings={settings} />
        {(log.loaded ?? log.activity.error) && <SkipField settings={settings} />}
      </details>
    </Group>
  );
}
