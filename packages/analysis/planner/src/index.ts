/**
 * Which protocol to use, and what it will cost.
 *
 * ```ts
 * import { constantRateVideo } from '@rondocast/model';
 * import { compare, recommend, steadyDemand } from '@rondocast/planner';
 *
 * const video = constantRateVideo(7200);
 * const comparison = compare({ video, demand: steadyDemand(video, { rate: 100 / 3600 }), limits: { wait: 60 } });
 * console.log(recommend(comparison));
 * ```
 *
 * @packageDocumentation
 */
export { type Capacity, type CapacityRequest, findCapacity } from './capacity/capacity.js';
export { type Catalog, catalogText, type CatalogTitle, parseCatalog } from './catalog/catalog-file.js';
export { type CatalogRequest, planCatalog } from './catalog/plan-catalog.js';
export type { CatalogPlan, PlannedTitle, SingleProtocol } from './catalog/result.js';
export type { Title } from './catalog/title.js';
export {
  compare,
  compareInSteps,
  type CompareRequest,
  type Comparison,
  type Faulty,
  type Unfit,
} from './compare/compare.js';
export type { RankedResult } from './compare/rank.js';
export { recommend, recommended } from './compare/recommend.js';
export { shortlist } from './compare/shortlist.js';
export { steadyDemand, type SteadyDemandOptions } from './compare/steady-demand.js';
export { type RateCurve, rateCurve, type RateCurveRequest } from './compare/rate-curve.js';
export {
  planSharedLink,
  type SharedLinkPlans,
  type SharedLinkRequest,
} from './shared-link/plan-shared-link.js';
