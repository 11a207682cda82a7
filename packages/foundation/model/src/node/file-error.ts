/// <reference types="node" />
import { InputError, type InputErrorCode } from '../errors.js';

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

const CODES: Partial<Record<string, InputErrorCode>> = {
  ENOENT: 'not-found',
  EACCES: 'permission-denied',
  EPERM: 'permission-denied',
};

/** An `InputError` that names `file` if `error` is a failure that the user can mend, and otherwise `error`. */
export function fileError(error: unknown, file: string): unknown {
  const errno = (error as NodeJS.ErrnoException | undefined)?.code ?? '';
  const cause: string | undefined = CAUSES[errno];
  return cause ? new InputError(cause, { file }, CODES[errno]) : error;
}
