import { sentence } from '@rondocast/presentation/labels';
import type { VNode } from 'preact';
import { ChoiceField, FlagField, Group, TextField } from '../../parts/fields.js';
import type { Settings } from '../../state/settings.js';
import type { ProtocolForm } from '../../work/schedule-jobs.js';
import { OPTION_PREFIX, splitWords, switchProtocol } from './options.js';

interface Props {
  settings: Settings;
  forms: readonly ProtocolForm[];
  /** What the protocol chose for the options that were left out. */
  chosen?: Readonly<Record<string, unknown>>;
}

const shown = (value: unknown): string =>
  typeof value === 'number'
    ? String(Number(value.toPrecision(7)))
    : typeof value === 'string' || Array.isArray(value)
      ? String(value)
      : 'default';

/** A field for each option in the protocol's schema, so a new protocol needs no change here. */
export function ProtocolGroup({ settings: { values, set }, forms, chosen }: Props): VNode {
  const form = forms.find(({ name }) => name === values.protocol);
  return (
    <Group title="Protocol">
      <ChoiceField
        wide
        label="Protocol"
        value={values.protocol}
        choices={forms.map(({ name }) => [name, name])}
        hint={form?.summary}
        onChange={(name) => set(switchProtocol(values, name))}
      />
      {form?.options.map(({ key, kind, description, choices = [] }) => {
        const field = {
          label: sentence(splitWords(key, ' ')),
          value: values[OPTION_PREFIX + key],
          hint: sentence(description),
          onChange: (value: string) => set({ [OPTION_PREFIX + key]: value, zoom: undefined }),
        };
        const id = `${form.name} ${key}`;
        if (kind === 'flag') return <FlagField key={id} {...field} />;
        if (kind !== 'choice') return <TextField key={id} {...field} placeholder={shown(chosen?.[key])} />;
        return (
          <ChoiceField
            key={id}
            {...field}
            choices={[['', 'default'], ...choices.map((choice) => [choice, choice] as const)]}
          />
        );
      })}
    </Group>
  );
}
