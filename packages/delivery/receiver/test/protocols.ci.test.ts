import { protocols } from '@rondocast/registry';
import { test } from 'vitest';
import { checkThreeViewers } from './support/three-viewers.js';

// Those that serve by deadline have no schedule, and scenes of their own.
const playable = protocols
  .filter(
    ({ changesPlaySpeed, followsViewers, alternative }) =>
      !changesPlaySpeed && !followsViewers && !alternative,
  )
  .map(({ name }) => name);

test.each(playable)('%s serves three viewers', checkThreeViewers);
