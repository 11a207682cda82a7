import type { WorkerName } from './messages.js';

declare const rondoWorkers: Record<WorkerName, () => void>;

const sourceUrls = new Map<WorkerName, Promise<string>>();

/**
 * A page that was opened from the disk may not start a worker from a file, but it may load a script. So the bundle
 * wraps each worker in a function, and the text of that function becomes a blob that the worker can start from.
 */
function loadSource(name: WorkerName): Promise<string> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: `${name}.js` });
    script.onload = () => {
      const source = `(${String(rondoWorkers[name])})()`;
      resolve(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    };
    script.onerror = () => {
      sourceUrls.delete(name);
      reject(new Error(`${script.src} could not be loaded. Is "rondo web" still running?`));
    };
    document.head.append(script);
  });
}

/** Starts a worker of the built site. Its script is fetched only once. */
export async function startWorker(name: WorkerName): Promise<Worker> {
  const url = sourceUrls.get(name) ?? loadSource(name);
  sourceUrls.set(name, url);
  return new Worker(await url);
}
