/** How one row of the graph is drawn. Lanes are columns, counted from the left. */
export interface RowLanes {
  lane: number;
  /** Lanes that come from newer rows and end at this commit. */
  incoming: number[];
  /** Lanes that leave this commit for its parents. */
  outgoing: number[];
  through: number[];
}

export interface Linked {
  key: string;
  parents: readonly string[];
}

/** Assigns lanes to commits given children first. It goes only as far as it is asked, so a long history opens at once. */
export class Lanes {
  private readonly rows: RowLanes[] = [];
  /** For each lane, the commit that it is heading for. */
  private readonly awaited: (string | null)[] = [];

  constructor(
    private readonly nodes: readonly Linked[],
    /** The leftmost lane is kept for this commit and its first parents. */
    private trunk: string | null,
  ) {}

  at(index: number): RowLanes | undefined {
    for (
      let node = this.nodes[this.rows.length];
      node && this.rows.length <= index;
      node = this.nodes[this.rows.length]
    ) {
      this.rows.push(this.place(node));
    }
    return this.rows[index];
  }

  private place({ key, parents }: Linked): RowLanes {
    const { awaited } = this;
    const incoming: number[] = [];
    const through: number[] = [];
    awaited.forEach((target, lane) => target && (target === key ? incoming : through).push(lane));
    const lane = key === this.trunk ? 0 : (incoming[0] ?? this.free());
    if (key === this.trunk) this.trunk = parents[0] ?? null;
    for (const ended of incoming) awaited[ended] = null;
    const outgoing = parents.map((parent, n) => {
      const joined = n ? awaited.indexOf(parent) : lane;
      const taken = joined < 0 ? this.free() : joined;
      awaited[taken] = parent;
      return taken;
    });
    return { lane, incoming, outgoing, through };
  }

  private free(): number {
    let lane = this.trunk ? 1 : 0;
    while (this.awaited[lane]) lane++;
    return lane;
  }
}
