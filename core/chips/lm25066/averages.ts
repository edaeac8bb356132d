/** An average over blocks of time that follow each other. It shows the last whole block. */
export interface BlockAverage {
  mean: number;
  /** The signal is `held` from `heldNs` on; `sum` is its integral from the start of that block until then. */
  held: number;
  heldNs: number;
  sum: number;
}

/** The average at a later time, with blocks counted from `originNs`. */
export function advanced(average: BlockAverage, nowNs: number, originNs: number, blockNs: number): BlockAverage {
  const { held, heldNs, sum } = average;
  const blockStartNs = nowNs - ((nowNs - originNs) % blockNs);
  if (heldNs >= blockStartNs) return { ...average, heldNs: nowNs, sum: sum + held * (nowNs - heldNs) };
  const mean = heldNs > blockStartNs - blockNs ? (sum + held * (blockStartNs - heldNs)) / blockNs : held;
  return { mean, held, heldNs: nowNs, sum: held * (nowNs - blockStartNs) };
}
