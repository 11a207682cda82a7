/** A priority queue. The least key comes out first, and equal keys come out in the order they went in. */
export class Heap<T> {
  #entries: { key: number; order: number; item: T }[] = [];
  #pushed = 0;

  /** The number of items in the queue. */
  get size(): number {
    return this.#entries.length;
  }

  /** The least key, or infinity when the queue is empty. */
  get leastKey(): number {
    return this.#entries.length > 0 ? this.#entries[0].key : Infinity;
  }

  /** Adds `item` with the priority `key`, in logarithmic time. */
  push(key: number, item: T): void {
    const entries = this.#entries;
    const entry = { key, order: this.#pushed++, item };
    let index = entries.length;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (entries[parent].key <= key) break;
      entries[index] = entries[parent];
      index = parent;
    }
    entries[index] = entry;
  }

  /** The item with the least key, which stays in the queue. The queue must not be empty. */
  peek(): T {
    if (this.#entries.length === 0) throw new RangeError('the queue is empty');
    return this.#entries[0].item;
  }

  /** Removes the item with the least key. The queue must not be empty. */
  pop(): T {
    const entries = this.#entries;
    const last = entries.pop();
    if (!last) throw new RangeError('the queue is empty');
    if (entries.length === 0) return last.item;
    const { item } = entries[0];
    let index = 0;
    for (let child = 1; child < entries.length; child = 2 * index + 1) {
      if (child + 1 < entries.length && precedes(entries[child + 1], entries[child])) child++;
      if (precedes(last, entries[child])) break;
      entries[index] = entries[child];
      index = child;
    }
    entries[index] = last;
    return item;
  }
}

function precedes(a: { key: number; order: number }, b: { key: number; order: number }): boolean {
  return a.key < b.key || (a.key === b.key && a.order < b.order);
}
