import { STANDARD_PMBUS } from '../decode/layout';
import { consume, type Subject } from '../recording/consume';
import { Explainer } from './explainer';
import type { Explanation } from './explanation';

/** With no board and no chip named, whatever answers is taken for a standard PMBus chip. */
export function assumesPmbus({ traffic, knowledge }: Subject): boolean {
  return !knowledge.board && !traffic.recording?.header && !knowledge.chips?.length;
}

export async function explain(subject: Subject): Promise<Explanation> {
  const { traffic, selection } = subject;
  const explainer = new Explainer(traffic, selection);
  await consume(subject, () => explainer, assumesPmbus(subject) ? STANDARD_PMBUS : undefined);
  return explainer.conclude();
}
