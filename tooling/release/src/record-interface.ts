// npm run release:record
import { writeFileSync } from 'node:fs';
import { currentInterface, RECORD_FILE, releasedInterface } from './interface/checkout.js';
import { formatRecord } from './interface/record.js';

writeFileSync(RECORD_FILE, formatRecord(releasedInterface(), currentInterface()));
