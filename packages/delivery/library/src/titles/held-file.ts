import { type FileHandle, open } from 'node:fs/promises';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { onDisk, readable } from '../paths.js';

/** How long the file stays open after a read. While a player is playing, its reads come closer together than this. */
const HOLD_MS = 120_000;

/** A file that stays open while it is being read, so that viewers can finish a film that is deleted or replaced. */
export class HeldFile {
  readonly #path: string;
  readonly #opener: () => Promise<FileHandle>;
  #handle: Promise<FileHandle> | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(path: string, opener = (): Promise<FileHandle> => open(onDisk(path))) {
    this.#path = path;
    this.#opener = opener;
  }

  /** Throws `InputError` if the file is gone. */
  async use<Result>(action: (handle: FileHandle) => Promise<Result>): Promise<Result> {
    const opening = (this.#handle ??= this.#opener());
    try {
      const handle = await opening;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#release(opening), HOLD_MS).unref();
      return await action(handle);
    } catch (error) {
      this.#release(opening);
      throw fileError(error, readable(this.#path));
    }
  }

  read(at: number, length: number): Promise<Buffer> {
    return this.use(async (handle) => {
      const { bytesRead, buffer } = await handle.read(Buffer.allocUnsafe(length), 0, length, at);
      if (bytesRead < length) throw new InputError('has become shorter', { file: readable(this.#path) });
      return buffer;
    });
  }

  #release(opening: Promise<FileHandle>): void {
    if (this.#handle === opening) this.#handle = undefined;
    opening.then((handle) => handle.close()).catch(() => undefined);
  }
}
