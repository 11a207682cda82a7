import type { Session } from '@rondocast/wire';
import { type App, type Backend, bodyOf, countOf, titleById } from './backend.js';
import { failure } from './failure.js';
import { mediaResponse, parseRanges, sizeOf } from './media.js';
import { titleByName } from './title-routes.js';

/** The deadline of a repair whose gateway names none. */
const REPAIR_DUE_SECONDS = 1;

/** A message with the key of the multicast in its session. Only routes that need the token may answer with one. */
function withKey<Message extends { session: Session }>({ context }: Backend, message: Message): Message {
  return { ...message, session: { ...message.session, key: context.key } };
}

/** The routes by which a gateway says what it wants and when, and fetches what is its alone. */
export function addDeadlineRoutes(app: App, backend: Backend): void {
  const { context, answers, openTitles, repairs, wake } = backend;
  const { budget, pacer, clock } = context;

  // With `await`, the message would stay in memory for as long as its answer is held.
  app.post('/wants/:id', (c) =>
    bodyOf('wants', c)
      .then((wants) => {
        const { dispatcher } = titleById(backend, c);
        wake();
        return dispatcher.hear(wants, () => openTitles.open(c.env.client));
      })
      .then((grants) => answers.json(withKey(backend, grants))),
  );

  app.get('/files/:id/:file', async (c) => {
    const served = titleById(backend, c);
    const file = served.title.layout.files.at(countOf(c.req.param('file'), 'the file'));
    if (!file) throw failure(404, 'there is no such file');
    const { gateway = '', cursor } = c.req.query();
    wake();
    const number = cursor === undefined ? undefined : countOf(cursor, 'the cursor');
    const delivery = await served.dispatcher.pull(gateway, number, file.index, c.req.raw.signal);
    if (delivery.by === 'nothing')
      throw failure(409, 'no cursor of this gateway needs that file. State its wants first');
    if (delivery.by === 'multicast') return answers.nothing();
    if (!delivery.booked) budget.spend(file.bytes);
    return mediaResponse(served, [[file.offset, file.offset + file.bytes]], delivery, pacer);
  });

  app.get('/bytes/:id', (c) => {
    const served = titleById(backend, c);
    const { ranges: list = '', due: dueIn, loss } = c.req.query();
    const ranges = parseRanges(list, served.title.layout.bytes);
    if (dueIn !== undefined && !/^\d+(\.\d+)?$/.test(dueIn))
      throw failure(400, 'due must be a number of seconds');
    // A gateway that names no deadline for a title that has no schedule is an old one, on a stream reserved for it.
    const isReserved = dueIn === undefined && served.plan.byDeadline !== undefined;
    wake();
    if (!isReserved) budget.spend(sizeOf(ranges));
    const turn = (bytes: number): Promise<void> => repairs.turn(c.env.client, bytes);
    const mending = isReserved || loss === '0' ? undefined : { turnBytes: repairs.turnBytes, turn };
    return mediaResponse(
      served,
      ranges,
      { due: clock.now() + Number(dueIn ?? REPAIR_DUE_SECONDS), mending },
      pacer,
    );
  });
}

/** The routes by which a gateway follows a protocol's schedule. */
export function addScheduleRoutes(app: App, backend: Backend): void {
  const { context, answers, audience, openTitles, wake } = backend;

  app.post('/titles/:name/viewers', async (c) => {
    const { id, parts } = await bodyOf('request', c);
    const { title, broadcast } = await titleByName(backend, c.req.param('name'));
    if (id !== title.heading.id) throw failure(409, `${title.name} has changed on the server`);
    const message = `${c.env.client} asks for ${title.name}.`;
    context.log({ level: 'debug', event: 'request', title: title.name, message });
    wake();
    const viewing = audience.enter(broadcast, openTitles.open(c.env.client));
    return answers.json(withKey(backend, audience.update(viewing, parts)), 201);
  });

  app.post('/viewers/:id', async (c) => {
    const known = await bodyOf('poll', c);
    const viewing = audience.hear(c.req.param('id'), known);
    await audience.hold(viewing, known);
    return answers.json(withKey(backend, audience.update(viewing, known.parts)));
  });

  app.post('/viewers/:id/leave', async (c) => {
    const farewell = await bodyOf('leave', c);
    audience.leave(audience.hear(c.req.param('id'), farewell), farewell.complete);
    return answers.nothing();
  });
}
