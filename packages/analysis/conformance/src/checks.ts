import {
  combinePlans,
  constantRateVideo,
  createPlan,
  createService,
  demandAt,
  type Plan,
  type PlanRequest,
  type Protocol,
  type Service,
  UnfitError,
} from '@rondocast/model';
import { checkClockSteps } from './clock-steps.js';
import { ensure, within } from './conformance-error.js';
import { hardDemands } from './demands.js';
import { checkGuarantees } from './guarantees.js';
import { checkOneWay } from './one-way.js';
import { checkRealViewers } from './real-viewers.js';
import { checkRepeatable } from './repeatable.js';
import { SETTINGS } from './settings.js';

/** One test of a protocol, to be handed to a test framework. */
export interface Check {
  /** A sentence that begins with the protocol's name, for use as the test's title. */
  readonly name: string;
  /** Throws `ConformanceError` on failure. */
  readonly run: () => void;
}

/** Cases to try beside the standard ones. */
export interface ConformanceOptions {
  /** Sets of the protocol's own options to try, each on a 30-minute video with no limits. They must fit. */
  readonly options?: readonly Readonly<Record<string, unknown>>[];
  /** Further settings, by name. They must fit. */
  readonly settings?: Readonly<Record<string, PlanRequest>>;
  /** Chooses the generated demand. Default 1. */
  readonly seed?: number;
}

function unlessUnfit<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof UnfitError)) throw error;
    ensure(error.message.length > 0, 'an unfit protocol must give its reason');
    return undefined;
  }
}

function checkPlan(plan: Plan, request: PlanRequest, seed: number): void {
  const demands = hardDemands(plan, seed);
  for (const [name, times] of Object.entries(demands))
    within(name, () => checkGuarantees(plan, demandAt(times)));
  const few = demands['random requests'].slice(0, 10);
  checkClockSteps(plan, [...few, ...demands.bursts.slice(0, 5)]);
  checkRepeatable(plan, createPlan(plan.protocol, { ...request, options: plan.options }), few.slice(0, 4));
  checkOneWay(plan, few);
  ensure(JSON.stringify(plan.describe?.() ?? {}).startsWith('{'), 'describe() must give a JSON object');
}

function checkDescription({ name, summary, options }: Protocol): void {
  ensure(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name), 'the name must be lower case with hyphens');
  ensure(summary.length > 0 && !summary.includes('\n'), 'the summary must be one line');
  for (const [key, { description }] of Object.entries(options)) {
    ensure(/^[a-z][a-zA-Z0-9]*$/.test(key), `option "${key}" must be in camel case`);
    ensure(description.length > 0, `option "${key}" needs a description`);
  }
}

function checkTitles(protocol: Protocol): void {
  const titles = [600, 900, 450].map((length) => ({ video: constantRateVideo(length), requestRate: 0.02 }));
  const arrivals = Array.from({ length: 45 }, (_, index) => ({
    time: index ** 1.9,
    title: [0, 1, 0, 2, 0][index % 5],
  }));
  const demand = { arrivals, duration: 44 ** 1.9, rates: [0.02, 0.01, 0.005], steady: false };
  for (const limits of [{ wait: 60 }, { wait: 60, maxChannels: 18 }, { maxChannels: 4 }]) {
    const service = unlessUnfit(() => createService(protocol, titles, limits));
    if (service) within(JSON.stringify(limits), () => checkGuarantees(service, demand));
  }
}

const REAL_VIEWER_SETTINGS = [
  'a wait',
  'instant start',
  'variable-rate video',
  'viewers on two channels',
  'a capped server',
  'every limit',
];

function realViewerChecks(protocol: Protocol, seed: number): Check[] {
  const titles = [600, 450].map((length) => ({
    video: constantRateVideo(length),
    requestRate: 0.02,
    realViewers: true,
  }));
  const check = (name: string, make: () => Service): Check => ({
    name: `serves viewers who jump, pause and leave, or says why it cannot, given ${name}`,
    run(): void {
      const service = unlessUnfit(make);
      if (service) checkRealViewers(service, seed);
    },
  });
  return [
    ...REAL_VIEWER_SETTINGS.map((name) =>
      check(name, () => combinePlans([createPlan(protocol, { ...SETTINGS[name], realViewers: true })])),
    ),
    check('several titles under one cap', () =>
      createService(protocol, titles, { wait: 60, maxChannels: 12 }),
    ),
  ];
}

/**
 * An event may end early or run over. In an overrun only the wait is still guaranteed, and bandwidth and buffers may
 * grow.
 */
function checkLive(protocol: Protocol, seed: number): void {
  const plan = createPlan(protocol, SETTINGS['a wait']);
  const forecast = plan.setting.video.length;
  const { wait } = plan.guarantees;
  for (const share of [0.013, 0.37, 1.0001, 1.61, 2.4]) {
    const held = share > 1 ? { ...plan, guarantees: { wait } } : plan;
    const actualVideos = [constantRateVideo(share * forecast)];
    const demand = demandAt(hardDemands(plan, seed)['random requests']);
    within(`an event of ${share} times its forecast`, () => checkGuarantees(held, demand, { actualVideos }));
  }
}

/**
 * Tries a protocol under many limits and under hard demand: bursts, silence, ties and its own slot boundaries.
 * Every viewer goes through the verifier, and the protocol is held to its own guarantees. A protocol for stored
 * video is also tried on viewers who resume, jump, pause and leave.
 */
export function conformanceChecks(protocol: Protocol, extra: ConformanceOptions = {}): Check[] {
  const { options = [], settings = {}, seed = 1 } = extra;
  const video = constantRateVideo(1800);
  const required = [
    ...options.map((set) => [JSON.stringify(set), { video, options: set, requestRate: 0.02 }] as const),
    ...Object.entries(settings),
  ];
  const fit = (request: PlanRequest): Plan | undefined => unlessUnfit(() => createPlan(protocol, request));
  const checks: Check[] = [
    { name: 'describes itself', run: () => checkDescription(protocol) },
    {
      name: 'fits some ordinary setting',
      run: () => ensure(Object.values(SETTINGS).some(fit), 'it is unfit for every setting'),
    },
    ...Object.entries(SETTINGS).map(([name, request]) => ({
      name: `keeps its promises, or says why it cannot, given ${name}`,
      run(): void {
        const plan = fit(request);
        if (plan) checkPlan(plan, request, seed);
      },
    })),
    ...required.map(([name, request]) => ({
      name: `keeps its promises given ${name}`,
      run: () => checkPlan(createPlan(protocol, request), request, seed),
    })),
    { name: 'serves several titles', run: () => checkTitles(protocol) },
    ...(protocol.live
      ? [{ name: 'survives an early end and an overrun', run: () => checkLive(protocol, seed) }]
      : realViewerChecks(protocol, seed)),
  ];
  return checks.map(({ name, run }) => ({ name: `${protocol.name} ${name}`, run }));
}
