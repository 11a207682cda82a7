// Many viewers in one process. Takes a URL, a folder, and TITLE@SECONDS for each viewer. Prints their summaries.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { saveTitle } from '@rondocast/receiver';

const [url, folder, ...viewers] = process.argv.slice(2);
const summaries = viewers.map(async (viewer, index) => {
  const [title, after] = viewer.split('@');
  const output = join(folder, `copy-${index}`);
  await sleep(Number(after) * 1000);
  return { ...(await saveTitle(url, { title, output })), output };
});
console.log(JSON.stringify(await Promise.all(summaries)));
