import { STANDARD_PMBUS } from '../decode/layout';
import { consume, type Subject } from '../export';
import { Explainer } from './explainer';
import type { Explanation } from './explanation';

/** With no board and no chip named, whatever answers is taken for a standard PMBus chip. */
export async function explain(subject: Subject): Promise<Explanation> {
  const { traffic, knowledge, selection } = subject;
  const explainer = new Explainer(traffic, selection);
  const isUnknown = !knowledge.board && !traffic.recording?.header && !knowledge.chips?.length;
  await consume(subject, () => explainer, isUnknown ? STANDARD_PMBUS : undefined);
  return explainer.conclude();
}
