import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { print, printJson } from '../../output/print.js';
import { playerTokenFlag } from './tokens.js';

interface Flags {
  output: string;
  playerToken?: string;
  json?: boolean;
}

export const strm: Register = (program) => {
  program
    .command('strm')
    .description("write a .strm file for each of a gateway's titles, for Jellyfin, Emby or Kodi")
    .argument('[gateway]', 'its address, as the media centre reaches it', 'http://127.0.0.1:4751')
    .requiredOption('--output <folder>', 'the folder to add to the media centre')
    .addOption(playerTokenFlag("the gateway's player token, which every file then holds"))
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('rondo strm http://192.168.1.20:4751 --output /srv/jellyfin/rondocast'))
    .action(async (gateway: string, { output, playerToken, json }: Flags) => {
      const { writeStrmFiles } = await import('@rondocast/receiver');
      const files = await writeStrmFiles(gateway, output, { playerToken });
      if (json) printJson({ files });
      else print(`Wrote ${files.length} .strm file(s) in ${output}.`);
    });
};
