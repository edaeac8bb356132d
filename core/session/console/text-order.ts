export type Order = (a: string, b: string) => number;

/** As in the C locale. */
export const byCodes: Order = (a, b) => Number(a > b) - Number(a < b);

/** Letters come before signs, and the end of the text before both. */
function lettersFirst(text: string): string {
  return text.replace(/[^A-Za-z]/g, '\x7f$&');
}

/** Each run of digits counts as a number, as for `sort -V` and `ls -v`. */
export const byVersion: Order = (a, b) => {
  const [ours, theirs] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    const [one, other] = [ours[index] ?? '', theirs[index] ?? ''];
    const order = index % 2 === 1 ? Number(one) - Number(other) : byCodes(lettersFirst(one), lettersFirst(other));
    if (order) return order;
  }
  return 0;
};
