import { logCatalogDemand, type LogDemand, missingTitleNotice } from './log-demand.js';
import type { RequestLog } from './read-request-log.js';

/**
 * The demand for the videos called `names`, which are given most popular first. If the names all differ and the log
 * has any of them, requests are matched by name. Otherwise the videos stand for the log's most requested titles, and a
 * notice says so.
 */
export function matchLogToVideos(log: RequestLog, names: readonly string[]): LogDemand {
  if (new Set(names).size === names.length) {
    const { demand, notices } = logCatalogDemand(log, { titles: names, allowMissing: true });
    if (names.some((name) => !notices.includes(missingTitleNotice(name)))) return { demand, notices };
  }
  const { demand, notices, titles } = logCatalogDemand(log, { top: names.length });
  const byRank =
    titles[0] === ''
      ? 'The log names no titles, so every request is for the first video.'
      : `The log does not name these videos, so they stand for its most requested titles: ${titles.join(', ')}.`;
  return { demand, notices: [...notices, byRank] };
}
