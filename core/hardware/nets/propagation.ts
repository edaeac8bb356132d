import type { Timer } from '../../base/scheduler';
import { MICROSECOND_NS } from '../../base/time';
import type { World } from '../../base/world';
import type { Level, Net } from './net';

/** A checkpoint holds this many of each net's edges. */
const LAST_EDGES_KEPT = 16;
/** A net with more edges than this in so short a time is in a loop. */
const MOST_EDGES_IN_BURST = 200;
const BURST_NS = 100 * MICROSECOND_NS;

/** A loop that never settles. */
export interface Loop {
  place?: string;
  reason: string;
}

/** Carries each change of a pin to its net and on to whatever listens, until nothing more changes at this instant. */
export class Propagation {
  /** Told of the level that each net starts with, and whenever its level or condition changes. */
  readonly listeners = new Set<(net: Net) => void>();
  /** Until it is, the board is being built or restored, and nobody is told anything. */
  isLive = false;
  /** One that the user has yet to hear of. */
  loop: Loop | undefined;
  /** The same for warnings. */
  readonly warnings = new Set<string>();
  private readonly pending: Net[] = [];
  private holds = 0;
  private readonly burstEdges = new Map<Net, number>();
  private burstEndNs = 0;
  private readonly fightTimer: Timer;

  constructor(
    private readonly world: World,
    private readonly allNets: () => Iterable<Net>,
  ) {
    this.fightTimer = world.scheduler.timer('net fights', () => this.tellFights());
  }

  disturb(net: Net): void {
    if (!this.isLive) return;
    if (!this.pending.includes(net)) this.pending.push(net);
    if (this.holds === 0) this.drain();
  }

  together(work: () => void): void {
    this.holds++;
    try {
      work();
    } finally {
      this.holds--;
    }
    if (this.holds === 0 && this.pending.length > 0) this.drain();
  }

  /** Gives a net the level that it starts with, which is no edge. Only a loop or an edit makes a saved one differ. */
  begin(net: Net, savedLevel?: Level, isEdited: boolean = false): void {
    const [level, condition] = net.resolve();
    net.level = savedLevel ?? level;
    net.condition = net.level === level || isEdited ? condition : 'unsettled';
    this.watchFight(net);
    this.tell(net);
  }

  warn(text: string): void {
    this.warnings.add(text);
    this.world.log.add('chip', 'warning', text);
  }

  reportLoop(loop: Loop): void {
    this.loop ??= loop;
    this.world.log.add('chip', 'error', loop.reason);
  }

  /** What follows has a cause outside the board, so the edges before it are no sign of a loop. */
  endBurst(): void {
    this.burstEndNs = 0;
  }

  private drain(): void {
    this.holds++;
    try {
      for (let net; (net = this.pending.shift());) this.update(net);
    } finally {
      this.holds--;
    }
  }

  private update(net: Net): void {
    const [level, condition] = net.resolve();
    const isEdge = level !== net.level;
    if (!isEdge && condition === net.condition) return;
    if (isEdge && this.countEdge(net) > MOST_EDGES_IN_BURST) return this.stopLoop(net);
    net.level = level;
    net.condition = condition;
    this.watchFight(net);
    if (isEdge && net.state.edgesNs.push(this.world.scheduler.nowNs) > LAST_EDGES_KEPT) net.state.edgesNs.shift();
    this.tell(net);
    if (isEdge) for (const pin of net.pins) pin.options.onEdge?.(pin.level);
  }

  private tell(net: Net): void {
    for (const listener of this.listeners) listener(net);
  }

  private countEdge(net: Net): number {
    const { nowNs } = this.world.scheduler;
    if (nowNs >= this.burstEndNs) {
      this.burstEdges.clear();
      this.burstEndNs = nowNs + BURST_NS;
    }
    const count = (this.burstEdges.get(net) ?? 0) + 1;
    this.burstEdges.set(net, count);
    return count;
  }

  private stopLoop(net: Net): void {
    if (net.condition === 'unsettled') return;
    net.condition = 'unsettled';
    const others = [...this.burstEdges].flatMap(([other, count]) =>
      other !== net && count > MOST_EDGES_IN_BURST / 4 ? other : [],
    );
    const company = others.length > 0 ? `, and with it ${others.map(({ name }) => name).join(', ')}` : '';
    const reason = `${net.name} never settles${company}: each edge undoes itself at once; break the loop, or give it a delay`;
    this.reportLoop({ place: [net, ...others].find(({ place }) => place)?.place, reason });
    this.tell(net);
  }

  /** One output may take over from another at the same instant, so a fight counts only if it outlasts that. */
  private watchFight({ condition, state }: Net): void {
    if (condition !== 'fight') delete state.isFightTold;
    else if (!state.isFightTold) this.fightTimer.armAt(this.world.scheduler.nowNs);
  }

  private tellFights(): void {
    for (const net of this.allNets()) {
      if (net.condition !== 'fight' || net.state.isFightTold) continue;
      net.state.isFightTold = true;
      const [low, high] = ([0, 1] as const).map((level) => net.holders(level).join(' and '));
      const text = `outputs fight on ${net.name}: high from ${high}, and low from ${low}; it reads low`;
      this.warn(text);
    }
  }
}
