import type { Register } from '../../context.js';
import { check } from './check.js';
import { doctor } from './doctor.js';
import { serve } from './serve.js';
import { strm } from './strm.js';
import { watch } from './watch.js';

export const deliveryCommands: readonly Register[] = [check, serve, watch, doctor, strm];
