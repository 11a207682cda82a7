import {
  createPlan,
  type Limits,
  type Plan,
  type PlanRequest,
  type Protocol,
  type Video,
} from '@rondocast/model';
import { type SharedLink, smoothVideo } from '@rondocast/multiplex';
import { chooseJointly, type JointChoice, taf } from '@rondocast/protocol-taf';

/** Titles that are to be broadcast on one link, all by the same protocol. */
export interface SharedLinkRequest {
  /** A periodic protocol. */
  readonly protocol: Protocol;
  /** The protocol's options, which are the same for every title. */
  readonly options?: PlanRequest['options'];
  /** One for each title. */
  readonly videos: readonly Video[];
  /** `maxChannels` is for all titles together, and each gets an equal share. The others apply to each title. */
  readonly limits?: Limits;
  /** The link that the titles share. */
  readonly link: SharedLink;
  /** First spread each group of this many frames evenly. */
  readonly smooth?: number;
  /** For TAF only: choose all titles together for the least loss. Default true, unless the option `plain` is set. */
  readonly joint?: boolean;
}

/** The result of {@link planSharedLink}. */
export interface SharedLinkPlans {
  /** One for each video, in order. */
  readonly plans: readonly Plan[];
  /** How TAF searched. Absent if no joint choice was tried. */
  readonly search?: JointChoice['search'];
  /** The notices of all the plans, each once. */
  readonly notices: readonly string[];
}

/** Plans each title of a shared link. `onProgress` is told how much of a joint search is done, from 0 to 1. */
export function planSharedLink(
  { protocol, options, videos, limits = {}, link, smooth, joint = !options?.plain }: SharedLinkRequest,
  onProgress?: (done: number) => void,
): SharedLinkPlans {
  const share = { ...limits, maxChannels: limits.maxChannels && limits.maxChannels / videos.length };
  const requests = videos.map((video) => ({
    video: smooth ? smoothVideo(video, smooth) : video,
    limits: share,
    options,
  }));
  const chosen = protocol === taf && joint ? chooseJointly(requests, link, onProgress) : undefined;
  const plans: readonly Plan[] = chosen?.plans ?? requests.map((request) => createPlan(protocol, request));
  return { plans, search: chosen?.search, notices: [...new Set(plans.flatMap(({ notices }) => notices))] };
}
