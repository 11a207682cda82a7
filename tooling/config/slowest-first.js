import { BaseSequencer } from 'vitest/node';

/** A vitest sequencer that starts the files at `paths` first. By itself, vitest guesses from the size of a file. */
export function slowestFirst(paths) {
  const rank = ({ moduleId }) => {
    const index = paths.findIndex((path) => moduleId.endsWith(`/${path}`));
    return index < 0 ? paths.length : index;
  };
  return class extends BaseSequencer {
    async sort(files) {
      return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
    }
  };
}
