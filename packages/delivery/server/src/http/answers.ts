import type { Context } from '../context.js';
import { ANSWER_BYTES } from '../link/coding.js';
import type { HttpPacer } from '../link/http-pacer.js';

/** The deadline of a long answer such as a manifest: after what a playing viewer needs at once. */
const LONG_ANSWER_SECONDS = 1;

export interface Body {
  /** None longer than the pacer's turn. */
  readonly chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  readonly length: number;
  /** When the gateway needs it. */
  readonly due: number;
}

interface Head {
  readonly status?: number;
  readonly headers: Record<string, string>;
}

/** An answer whose headers, and then each chunk, wait for their turn on the link. */
export async function pacedResponse(
  { chunks, length, due }: Body,
  head: Head,
  pacer: HttpPacer,
): Promise<Response> {
  // Headers are small and tell the gateway that its request is being served, so they do not queue behind media.
  await pacer.turn(ANSWER_BYTES, -Infinity);
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) return controller.close();
        await pacer.turn(next.value.length, due);
        controller.enqueue(next.value);
      },
    },
    { highWaterMark: 0 },
  );
  return new Response(body, { ...head, headers: { ...head.headers, 'Content-Length': String(length) } });
}

/** Sends answers that carry no media. They count against the link too, and a long one is paced like media. */
export class Answers {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  json(value: unknown, status = 200): Promise<Response> {
    return this.bytes(Buffer.from(JSON.stringify(value)), {
      status,
      headers: { 'Content-Type': 'application/json' },
    });
  }

  async bytes(bytes: Uint8Array<ArrayBuffer>, head: Head): Promise<Response> {
    const { pacer, budget, clock } = this.#context;
    budget.spend(bytes.length);
    if (bytes.length <= pacer.turnBytes) {
      await pacer.turn(bytes.length + ANSWER_BYTES, -Infinity);
      return new Response(bytes.length > 0 ? bytes : null, head);
    }
    function* chunks(): Generator<Uint8Array> {
      for (let at = 0; at < bytes.length; at += pacer.turnBytes)
        yield bytes.subarray(at, at + pacer.turnBytes);
    }
    return pacedResponse(
      { chunks: chunks(), length: bytes.length, due: clock.now() + LONG_ANSWER_SECONDS },
      head,
      pacer,
    );
  }

  nothing(): Promise<Response> {
    return this.bytes(new Uint8Array(0), { status: 204, headers: {} });
  }
}
