/** The user's mistake, or a file's fault: said in one line, with exit code 2. */
export class UsageError extends Error {}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'it is not a folder',
  ENOEXEC: 'it is not a program for this system',
  E2BIG: 'its arguments and environment are too long',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its links lead in a circle',
  ERR_ACCESS_DENIED: "Node's permission model holds for Pubscope too. Give its flags to the program alone",
  EACCES: 'permission was denied',
  EADDRINUSE: 'it is in use',
};

/** For a promise's `catch`: says what could not be done and why, in words where the cause is a common one. */
export const failing =
  (action: string) =>
  (cause: NodeJS.ErrnoException): never => {
    throw new UsageError(`cannot ${action}: ${CAUSES[cause.code ?? ''] ?? cause.message}`, { cause });
  };
