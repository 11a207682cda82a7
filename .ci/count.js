// Prints the closing line of a run from the test reports and the steps. A skipped test counts as failed, except
// that --without-data allows a test to be skipped for want of the public data.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

const [folder, flag] = process.argv.slice(2);
const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
const steps = (name) => read(name).split('\n').filter(Boolean);

const passedSteps = steps('passed');
const failedSteps = steps('started').filter((name) => !passedSteps.includes(name));
const tests = readdirSync(folder)
  .filter((name) => name.endsWith('.json'))
  .flatMap((name) => JSON.parse(read(name)).testResults)
  .flatMap(({ assertionResults }) => assertionResults);
const isLeftOut = ({ meta }) => flag === '--without-data' && meta.needsData;
const failedTests = tests.filter((test) => test.status !== 'passed' && !isLeftOut(test));

const passed = passedSteps.length + tests.filter(({ status }) => status === 'passed').length;
const failed = failedSteps.length + failedTests.length;
const print = (line) => process.stdout.write(`${line}\n`);
for (const { fullName, status } of failedTests) print(`Test ${status}: ${fullName}`);
for (const name of failedSteps) print(`Failed step: ${name}`);
if (flag === '--without-data') print('The tests that read the public data were left out.');
print(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
