/** A fault in something that the user supplied. `place` is `file` or `file:line`; the cause includes the mend. */
export class InputError extends Error {
  constructor(
    readonly place: string,
    readonly reason: string,
  ) {
    super(`${place}: ${reason}`);
  }
}
