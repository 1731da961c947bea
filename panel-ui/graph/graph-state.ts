import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { graphOf } from '../../trace/analysis/graph/build-graph.ts';
import type { GraphTally } from '../../trace/analysis/graph/graph-tally.ts';
import { isIdle, type Graph, type GraphNode, type Grouping } from '../../trace/analysis/graph/graph.ts';
import { busiest, neighbourhood } from '../../trace/analysis/graph/subgraph.ts';
import { bothFilters } from '../../trace/filter/combine-filters.ts';
import { compileFilter } from '../../trace/filter/compile-filter.ts';
import type { PanelState } from '../state/panel-state.ts';
import { ColumnSpans } from './layout/column-spans.ts';
import { extendLayout } from './layout/extend-layout.ts';
import { LayoutRunner } from './layout/layout-runner.ts';
// oxlint-disable-next-line import/default -- Vite supplies it.
import InlineLayoutWorker from './layout/layout-worker.ts?worker&inline';
import { emptyLayout, shapeOf, type Layout } from './layout/layout.ts';
import { followTally } from './live-tally.ts';
import { filterFor } from './node-filter.ts';
import { naturalWidth } from './node-metrics.ts';
import type { TextFitter } from './text-fitter.ts';

const MAX_NODES = 1200;
const SETTLED_NODES = 100;

/** A graph in which every node has a place. */
export interface Scene {
  readonly graph: Graph;
  readonly layout: Layout;
  /** Nodes left out to stay within the limit. */
  readonly omitted: number;
  /** Before anything was left out. */
  readonly whole: Graph;
  readonly fitter: TextFitter;
  /** Grows when the user asks for another graph or layout, which is when the viewport starts over. */
  readonly generation: number;
  /** Nodes came or went since the last full layout. */
  readonly untidy: boolean;
}

/** A clicked node. It sets the shared filter, while the graph keeps to the filter from before, and so holds still. */
interface Pin {
  readonly id: string;
  readonly filter: string;
  readonly filterBefore: string;
}

/** What the graph view shows, and the user's choices in it. */
export class GraphState {
  readonly panel: PanelState;
  readonly scene = signal<Scene | null>(null);
  readonly busy = signal(false);
  readonly grouping = signal<Grouping>('function');
  readonly pin = signal<Pin | null>(null);
  /** The node whose neighbours alone are shown. */
  readonly centre = signal<string | null>(null);
  readonly search = signal('');
  /** The node under the pointer or the keyboard's focus. */
  readonly pointed = signal<string | null>(null);
  readonly filter = computed(() => {
    const [pin, text] = [this.pin.value, this.panel.filterText.value];
    return pin?.filter === text ? pin.filterBefore : text;
  });
  /** The nodes that match the search, in reading order. */
  readonly found = computed(() => {
    const text = this.search.value.trim().toLowerCase();
    const scene = text && this.scene.value;
    if (!scene) return [];
    const place = (id: string) => scene.layout.places.get(id)!;
    return [...scene.graph.nodes.values()]
      .filter((node) =>
        `${(node.kind === 'event' && node.bus) || ''} ${node.name}`.toLowerCase().includes(text),
      )
      .map(({ id }) => id)
      .sort((a, b) => place(a).column - place(b).column || place(a).y - place(b).y);
  });

  readonly #scope = computed(() => bothFilters(this.panel.focus.value, compileFilter(this.filter.value)));
  readonly #runner: LayoutRunner;
  #tally: GraphTally | null = null;
  #fitter: TextFitter | null = null;
  #columns = new ColumnSpans();
  #question: unknown[] = [];
  #generation = 0;
  #layingOut = false;

  constructor(panel: PanelState) {
    this.panel = panel;
    this.#runner = new LayoutRunner(panel.host.startLayoutWorker ?? (() => new InlineLayoutWorker()));
  }

  /** Follows the trace while the graph's tab is on show, until the returned function is called. */
  start(fitter: TextFitter): () => void {
    this.#fitter = fitter;
    const { tab, traffic, range, filterText } = this.panel;
    const disposers = [
      effect(() => {
        if (this.pin.value && this.pin.value.filter !== filterText.value) this.pin.value = null;
      }),
      effect(() => {
        if (tab.value !== 'graph') return undefined;
        const scope = [traffic.value, this.#scope.value, range.value] as const;
        const stop = untracked(() =>
          followTally(...scope, (tally) => {
            this.#tally = tally;
            untracked(() => this.#draw());
          }),
        );
        return () => {
          stop();
          this.#stopLayout();
          this.#tally = null;
        };
      }),
    ];
    return () => disposers.forEach((dispose) => dispose());
  }

  groupBy(grouping: Grouping): void {
    batch(() => {
      this.unpin();
      this.grouping.value = grouping;
      this.centreOn(null);
    });
  }

  centreOn(id: string | null): void {
    this.centre.value = id;
    this.#draw();
  }

  togglePin(node: GraphNode): void {
    if (this.pin.value?.id === node.id) return this.unpin();
    const pin = {
      id: node.id,
      filter: filterFor(node, this.scene.value!.whole),
      filterBefore: this.filter.value,
    };
    batch(() => {
      this.pin.value = pin;
      this.panel.filterText.value = pin.filter;
    });
  }

  unpin(): void {
    batch(() => {
      this.panel.filterText.value = this.filter.value;
      this.pin.value = null;
    });
  }

  tidy(): void {
    this.#question = [];
    this.#draw();
  }

  #stopLayout(): void {
    this.#runner.stop();
    this.#layingOut = false;
  }

  #draw(laidOut?: Layout): void {
    this.busy.value = !this.#tally || this.#layingOut;
    const fitter = this.#fitter;
    if (!this.#tally || !fitter) return;
    const { source, range } = this.panel;
    const question = [source, range, this.#scope, this.grouping, this.centre].map((each) => each.value);
    if (question.some((part, index) => part !== this.#question[index])) {
      this.#question = question;
      this.#generation++;
      this.#stopLayout();
    }
    if (this.#layingOut) return;

    const whole = graphOf(this.#tally, this.grouping.value);
    if (this.pin.value && !whole.nodes.has(this.pin.value.id)) this.pin.value = null;
    if (this.centre.value !== null && !whole.nodes.has(this.centre.value)) return this.centreOn(null);
    const wanted = this.centre.value === null ? whole : neighbourhood(whole, this.centre.value);
    const scene = this.scene.value?.generation === this.#generation ? this.scene.value : null;
    const base = laidOut ?? scene?.layout ?? emptyLayout();
    const graph = busiest(wanted, MAX_NODES, base.places.keys());
    const kept = [...graph.nodes.keys()].filter((id) => base.places.has(id)).length;

    // A graph that has more than doubled is laid out anew, unless it was large already.
    if (!laidOut && kept < graph.nodes.size / 2 && kept < SETTLED_NODES) {
      this.busy.value = this.#layingOut = true;
      return this.#runner.run(shapeOf(graph), (layout) => {
        this.#layingOut = false;
        this.#draw(layout);
      });
    }
    const changed = kept !== graph.nodes.size || kept !== base.places.size;
    const relinked = !laidOut && [...graph.edges.keys()].some((id) => !scene?.graph.edges.has(id));
    const woke = [...base.provisional].some((id) => graph.nodes.has(id) && !isIdle(graph.nodes.get(id)!));
    if (laidOut || !scene) this.#columns = new ColumnSpans();
    let layout = changed || relinked || woke ? extendLayout(base, shapeOf(graph)) : base;
    if (layout !== scene?.layout)
      layout = this.#columns.apply(layout, (id) => naturalWidth(graph.nodes.get(id)!, fitter));
    batch(() => {
      this.busy.value = false;
      this.scene.value = {
        graph,
        layout,
        whole,
        fitter,
        omitted: wanted.nodes.size - graph.nodes.size,
        generation: this.#generation,
        untidy: graph.nodes.size > 0 && (changed || relinked || (!laidOut && !!scene?.untidy)),
      };
    });
  }
}
