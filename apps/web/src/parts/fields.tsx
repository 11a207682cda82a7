import { InputError } from '@rondocast/model';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { QUANTITIES, type Quantity, type QuantityName } from '../state/quantities.js';
import type { Settings } from '../state/settings.js';

interface FieldProps {
  label: string;
  value: string | undefined;
  hint?: string;
  onChange: (value: string) => void;
}

function parseError(text: string, parse?: Quantity['parse']): string | undefined {
  try {
    if (text !== '') parse?.(text);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.reason;
    throw error;
  }
}

/** Text that is passed on when the user leaves it or presses Enter, unless `parse` refuses it. */
export function TextField(props: FieldProps & Partial<Quantity> & { children?: ComponentChildren }): VNode {
  const { label, value = '', hint, placeholder, parse, onChange, children } = props;
  const id = useId();
  const [draft, setDraft] = useState<{ over: string; text: string; left: boolean }>();
  const typed = draft?.over === value ? draft : { text: value, left: true };
  const fault = typed.left ? parseError(typed.text.trim(), parse) : undefined;
  const commit = (text: string): void => {
    const refused = parseError(text.trim(), parse) !== undefined;
    setDraft(refused ? { over: value, text, left: true } : undefined);
    if (!refused) onChange(text.trim());
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        value={typed.text}
        placeholder={placeholder}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={fault !== undefined}
        aria-describedby={(fault ?? hint) && `${id}-note`}
        onInput={({ currentTarget }) => setDraft({ over: value, text: currentTarget.value, left: false })}
        onChange={({ currentTarget }) => commit(currentTarget.value)}
      />
      {children}
      {(fault ?? hint) && (
        <p id={`${id}-note`} class={fault ? 'hint fault' : 'hint'} role={fault ? 'alert' : undefined}>
          {fault ?? hint}
        </p>
      )}
    </div>
  );
}

/** A value with units, and a slider if it has usual values. `settings` should hold the view's defaults. */
export function QuantityField({ name, settings }: { name: QuantityName; settings: Settings }): VNode {
  const quantity: Quantity = QUANTITIES[name];
  const { stops, parse, label } = quantity;
  const value = settings.values[name] ?? '';
  const size = (text: string): number => (text === '' || parseError(text, parse) ? Infinity : parse(text));
  const position = Math.max(0, stops?.findLastIndex((stop) => size(stop) <= size(value)) ?? 0);
  return (
    <TextField {...quantity} value={value} onChange={(text) => settings.set({ [name]: text })}>
      {stops && (
        <Slider
          label={`${label}, slider`}
          text={value || 'no limit'}
          value={position}
          max={stops.length - 1}
          onInput={(to) => settings.set({ [name]: stops[to] })}
        />
      )}
    </TextField>
  );
}

export function Slider(props: {
  label: string;
  text: string;
  value: number;
  max: number;
  onInput: (value: number) => void;
}): VNode {
  const { label, text, value, max, onInput } = props;
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={text}
      max={max}
      value={value}
      style={{ '--share': value / max }}
      onInput={({ currentTarget }) => onInput(currentTarget.valueAsNumber)}
    />
  );
}

/** `choices` maps each value to its label. */
export function ChoiceField(
  props: FieldProps & { choices: readonly (readonly [string, string])[]; wide?: boolean },
): VNode {
  const { label, value = '', hint, choices, wide, onChange } = props;
  const id = useId();
  const all = choices.some(([choice]) => choice === value) ? choices : [[value, value], ...choices];
  return (
    <div class={wide ? 'field wide' : 'field'}>
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {all.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}

export function FlagField({ label, value, hint, onChange }: FieldProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="checkbox"
        checked={value !== undefined}
        onChange={({ currentTarget }) => onChange(currentTarget.checked ? 'true' : '')}
      />
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}

export function Group({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <fieldset class="group">
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}
