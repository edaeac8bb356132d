/** Whether a name from outside can be joined to a folder's path without leading out of it. */
export function isPlainName(name: string): boolean {
  return !/^\.{0,2}$|[/\\\0]/.test(name);
}
