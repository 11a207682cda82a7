import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';

function isAbandoned(file) {
  try {
    const owner = Number(readFileSync(file, 'utf8'));
    // The owner creates the file and then writes its id, so an empty file counts as abandoned only after a while.
    if (!owner) return Date.now() - statSync(file).mtimeMs > 5000;
    process.kill(owner, 0);
    return false;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

/** Runs `work` while no other launcher does, so that two first starts do not install over each other. */
export async function withLock(file, work) {
  for (;;) {
    try {
      writeFileSync(file, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      if (isAbandoned(file)) rmSync(file, { force: true });
      else await sleep(50);
    }
  }
  try {
    work();
  } finally {
    rmSync(file, { force: true });
  }
}
