import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { print, printJson } from '../../output/print.js';

export const strm: Register = (program) => {
  program
    .command('strm')
    .description("write a .strm file for each of a gateway's titles, for Jellyfin, Emby or Kodi")
    .argument('[gateway]', 'its address, as the media centre reaches it', 'http://127.0.0.1:4751')
    .requiredOption('--output <folder>', 'the folder to add to the media centre')
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('rondo strm http://192.168.1.20:4751 --output /srv/jellyfin/rondocast'))
    .action(async (gateway: string, { output, json }: { output: string; json?: boolean }) => {
      const { writeStrmFiles } = await import('@rondocast/receiver');
      const files = await writeStrmFiles(gateway, output);
      if (json) printJson({ files });
      else print(`Wrote ${files.length} .strm file(s) in ${output}.`);
    });
};
