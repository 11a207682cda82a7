import { protocols } from '@rondocast/registry';
import { test } from 'vitest';
import { checkThreeViewers } from './support/three-viewers.js';

const playable = protocols.filter(({ changesPlaySpeed }) => !changesPlaySpeed).map(({ name }) => name);

test.each(playable)('%s serves three viewers', checkThreeViewers);
