/** A map that stays within a count and a total weight, by evicting the entries set longest ago. */
export class BoundedMap<Key, Value> {
  readonly #entries = new Map<Key, { readonly value: Value; readonly weight: number }>();
  readonly #maxCount: number;
  readonly #maxWeight: number;
  readonly #onEvict?: (value: Value) => void;
  #weight = 0;
  #evicted = 0;

  constructor(maxCount: number, maxWeight = Infinity, onEvict?: (value: Value) => void) {
    this.#onEvict = onEvict;
    this.#maxCount = maxCount;
    this.#maxWeight = maxWeight;
  }

  get weight(): number {
    return this.#weight;
  }

  /** How many entries have been evicted so far. */
  get evicted(): number {
    return this.#evicted;
  }

  get(key: Key): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  set(key: Key, value: Value, weight = 0): void {
    this.delete(key);
    this.#entries.set(key, { value, weight });
    this.#weight += weight;
    while (this.#entries.size > this.#maxCount || this.#weight > this.#maxWeight) {
      const [[oldestKey, oldest]] = this.#entries;
      this.delete(oldestKey);
      this.#onEvict?.(oldest.value);
      this.#evicted++;
    }
  }

  delete(key: Key): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }

  *values(): Generator<Value, void, void> {
    for (const { value } of this.#entries.values()) yield value;
  }
}
