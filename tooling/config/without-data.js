import { TestRunner } from 'vitest';

/** `publicData` throws this error only when RONDO_DATA is `none`. Any other error is still a failure. */
const askedForData = ({ result }) =>
  result?.state === 'fail' && result.errors.every(({ name }) => name === 'WithoutDataError');

/** The test runner under `RONDO_DATA=none`. It skips a test at the moment that it asks for the public data. */
export default class extends TestRunner {
  /** A file that reads the data as it loads is skipped whole. */
  onBeforeRunSuite(suite) {
    if (askedForData(suite)) Object.assign(suite, { mode: 'skip', result: undefined });
    return super.onBeforeRunSuite(suite);
  }

  onAfterRunTask(test) {
    if (askedForData(test)) {
      Object.assign(test.result, { state: 'skip', errors: undefined, note: 'needs the public data' });
      test.meta.needsData = true;
    }
    return super.onAfterRunTask(test);
  }
}
