/// <reference types="node" />
import { InputError } from '../errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'is a folder, not a file',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EROFS: 'the file system is read-only',
  ELOOP: 'the path has a loop of links',
  ENAMETOOLONG: 'the name is too long',
};

/** An `InputError` that names `file` if `error` is a failure that the user can mend, and otherwise `error`. */
export function fileError(error: unknown, file: string): unknown {
  const cause: string | undefined = CAUSES[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
  return cause ? new InputError(cause, { file }) : error;
}
