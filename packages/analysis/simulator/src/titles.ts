import { combinePlans, type Plan, type Service, type Video } from '@rondocast/model';
import { ChannelLog } from '@rondocast/verifier';

export interface Title {
  readonly plan: Plan;
  readonly video: Video;
  readonly live: boolean;
  readonly log: ChannelLog;
}

/** What a run serves. */
export interface Served {
  readonly service: Service;
  readonly titles: readonly Title[];
}

export function titlesOf(target: Plan | Service, actualVideos?: readonly Video[]): Served {
  const service = 'plans' in target ? target : combinePlans([target]);
  const titles = service.plans.map((plan, title) => {
    const live = plan.protocol.live ?? false;
    const video = (live && actualVideos?.[title]) || plan.setting.video;
    return { plan, video, live, log: new ChannelLog() };
  });
  return { service, titles };
}

/** The wait that a title is held to: the user's limit, or failing that the protocol's own. */
export function waitOf({ plan }: Title): number | undefined {
  return plan.setting.limits.wait ?? plan.guarantees.wait;
}

/** The names of the titles' protocols, joined with a plus sign. */
export function protocolOf(titles: readonly Title[]): string {
  return [...new Set(titles.map(({ plan }) => plan.protocol.name))].join('+');
}
