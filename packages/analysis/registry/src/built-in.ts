import type { Protocol } from '@rondocast/model';
import { protocols as alb } from '@rondocast/protocol-alb';
import { protocols as auto } from '@rondocast/protocol-auto';
import { protocols as batching } from '@rondocast/protocol-batching';
import { protocols as cbhd } from '@rondocast/protocol-cbhd';
import { protocols as deadline } from '@rondocast/protocol-deadline';
import { protocols as fast } from '@rondocast/protocol-fast';
import { protocols as live } from '@rondocast/protocol-live';
import { protocols as llbe } from '@rondocast/protocol-llbe';
import { protocols as merging } from '@rondocast/protocol-merging';
import { protocols as pagoda } from '@rondocast/protocol-pagoda';
import { protocols as patching } from '@rondocast/protocol-patching';
import { protocols as skyscraper } from '@rondocast/protocol-skyscraper';
import { protocols as swab } from '@rondocast/protocol-swab';
import { protocols as taf } from '@rondocast/protocol-taf';

/** Every built-in protocol, by name. */
export const protocols: readonly Protocol[] = [
  ...alb,
  ...auto,
  ...batching,
  ...cbhd,
  ...deadline,
  ...fast,
  ...live,
  ...llbe,
  ...merging,
  ...pagoda,
  ...patching,
  ...skyscraper,
  ...swab,
  ...taf,
].sort((a, b) => (a.name < b.name ? -1 : 1));
