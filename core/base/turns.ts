/** Runs pieces of async work one after another. One that fails holds up none of the others. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Resolves once all that has been given so far has ended. */
  async done(): Promise<void> {
    await this.last;
  }
}
