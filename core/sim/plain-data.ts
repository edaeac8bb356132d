/** A deep copy of state. It goes through JSON, as a stored checkpoint does, so that the two cannot differ. */
export function copyData<T>(data: T): T {
  return data === undefined ? data : (JSON.parse(JSON.stringify(data)) as T);
}
