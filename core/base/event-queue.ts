export interface Queued {
  dueNs: number;
  sequence: number;
  /** Where it last stood in the heap. */
  heapIndex: number;
}

function precedes(a: Queued, b: Queued): boolean {
  return a.dueNs < b.dueNs || (a.dueNs === b.dueNs && a.sequence < b.sequence);
}

/** A binary heap, ordered by time and then by arrival. */
export class EventQueue<T extends Queued> {
  private readonly heap: T[] = [];
  private arrivals = 0;

  get nextDueNs(): number {
    return this.heap.length > 0 ? this.heap[0].dueNs : Infinity;
  }

  push(event: T, dueNs: number): void {
    event.dueNs = dueNs;
    event.sequence = this.arrivals++;
    this.rise(event, this.heap.length);
  }

  pop(): T {
    const first = this.heap[0];
    this.removeAt(0);
    return first;
  }

  remove(event: T): void {
    if (this.heap[event.heapIndex] === event) this.removeAt(event.heapIndex);
  }

  inOrder(): T[] {
    return [...this.heap].sort((a, b) => (precedes(a, b) ? -1 : 1));
  }

  private removeAt(index: number): void {
    const { heap } = this;
    const last = heap.pop() as T;
    if (index === heap.length) return;
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (precedes(last, heap[child])) break;
      this.place(heap[child], index);
      index = child;
    }
    this.rise(last, index);
  }

  private rise(event: T, index: number): void {
    const { heap } = this;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (!precedes(event, heap[parent])) break;
      this.place(heap[parent], index);
      index = parent;
    }
    this.place(event, index);
  }

  private place(event: T, index: number): void {
    this.heap[index] = event;
    event.heapIndex = index;
  }
}
