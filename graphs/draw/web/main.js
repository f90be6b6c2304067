// Joins the parts of the page.

/** @import { Data, Line } from "./model.js" */
/** @import { Focus } from "./painter.js" */
/** @import { Findable } from "./search.js" */
import { Closures } from "./closures.js";
import { describeStreet, describeVertex, describeZone } from "./details.js";
import { button, byId, element, swatch } from "./dom.js";
import { layersOf, vertexGrades } from "./layers.js";
import { boxAround, lineOf, Model } from "./model.js";
import { Painter } from "./painter.js";
import { offerSearch } from "./search.js";
import { ZoneTable } from "./table.js";
import { View } from "./view.js";

class Page {
  /** @param {Data} data */
  constructor(data) {
    this.model = new Model(data);
    this.layers = layersOf(this.model);
    /** @type {View} */
    this.view = new View(byId("map", HTMLCanvasElement), this.model.box, () => this.painter.moved());
    /** @type {Painter} */
    this.painter = new Painter(this.model, this.view, this.layers[0]);
    this.closures = new Closures(this.model, this.painter.closing, () => this.painter.paint());
    this.table = data.zones && new ZoneTable(byId("zones", HTMLTableElement), data.headings ?? [], data.zones, (zone) => this.showZone(zone, true));
  }

  start() {
    const { view, model } = this, chooser = byId("layer", HTMLSelectElement);
    const showStart = () => view.fit(model.data.start ? lineOf(model.data.start) : model.box);
    chooser.append(...this.layers.map((layer) => element("option", layer.name)));
    chooser.addEventListener("change", () => this.showLayer(chooser.selectedIndex));
    byId("in", HTMLButtonElement).addEventListener("click", () => view.zoom(2));
    byId("out", HTMLButtonElement).addEventListener("click", () => view.zoom(0.5));
    byId("all", HTMLButtonElement).addEventListener("click", () => view.fit(model.box));
    offerSearch(byId("search", HTMLInputElement), byId("results", HTMLElement), () => this.findables());
    view.listen((left, top, reach) => this.pick(left, top, reach));
    view.canvas.addEventListener("keydown", (event) => event.key === "Escape" && this.showNothing());
    addEventListener("beforeprint", () => this.painter.paint());
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = view.canvas, wasHidden = !view.width || !view.height;
      if (matchMedia("print").matches || (clientWidth === view.width && clientHeight === view.height)) return;
      [view.width, view.height] = [clientWidth, clientHeight];
      if (wasHidden) showStart();
      this.painter.paint();
    }).observe(view.canvas);
    [view.width, view.height] = [view.canvas.clientWidth, view.canvas.clientHeight];
    showStart();
    byId("details", HTMLElement).append(this.hint());
    this.showLayer(0);
    if (model.data.focus >= 0) this.showZone(model.data.focus, false);
  }

  hint() {
    return Object.assign(element("p", this.model.shapes ? "Click a unit." : "Click a street, a junction or a shelter."), { className: "hint" });
  }

  /** @param {number} index */
  showLayer(index) {
    const { painter, model } = this;
    painter.layer = this.layers[index];
    const lines = painter.layer.legend.map(([colour, meaning]) => (colour ? element("li", swatch(colour), meaning) : element("li", element("b", meaning))));
    if (painter.markers.length) lines.push(element("li", vertexGrades(model.data) ? "○ shelter" : "● shelter"));
    if (painter.markers.some((marker) => marker.overflows)) lines.push(element("li", "▲ shelter that overflows"));
    if (model.closed.length) lines.push(element("li", "╍ closed road"));
    byId("legend", HTMLElement).replaceChildren(...lines);
    painter.paint();
  }

  /**
   * @param {number} left
   * @param {number} top
   * @param {number} pixels how far off a thing may be
   */
  pick(left, top, pixels) {
    const { model, view, painter } = this, [x, y] = view.placeAt(left, top), reach = pixels / view.scale;
    if (this.closures.active) {
      const e = model.nearest(model.edges, x, y, reach);
      if (e >= 0) this.closures.toggle(e);
      return;
    }
    const marker = painter.markers[model.nearest(painter.markers.map(({ vertex }) => model.dots[vertex]), x, y, reach * 0.7)];
    const v = marker?.vertex ?? model.vertexAt(x, y, reach);
    if (marker?.zone >= 0) this.showZone(marker.zone, false);
    else if (v >= 0) this.showVertex(v, false);
    else this.showNothing();
  }

  /**
   * @param {Focus} focus
   * @param {Node[]} details
   * @param {Line[]} lines to bring into view, if any
   */
  show(focus, details, lines) {
    const nearestPixels = 70; // between neighbours
    this.painter.focus = focus;
    byId("details", HTMLElement).replaceChildren(...details);
    this.table?.mark(focus.zone);
    this.view.fit(boxAround(lines), nearestPixels / this.model.spacing);
    this.painter.paint();
  }

  showNothing() { this.show({}, [this.hint()], []); }

  /**
   * @param {number} vertex
   * @param {boolean} go
   */
  showVertex(vertex, go) {
    const { model } = this, focus = { vertex, zone: model.data.zoneOf?.[vertex], edges: model.route(vertex) };
    this.show(focus, describeVertex(model, vertex, (zone) => this.showZone(zone, true)), go ? [model.dots[vertex]] : []);
  }

  /**
   * @param {number} zone
   * @param {boolean} go
   */
  showZone(zone, go) {
    const { model } = this;
    if (model.data.zones) this.show({ zone, alone: true }, describeZone(model, model.data.zones[zone]), go ? model.linesOf(model.members[zone]) : []);
  }

  /** @param {number[]} edges */
  showStreet(edges) {
    const details = [...describeStreet(this.model, edges, (zone) => this.showZone(zone, true)), button(() => this.closures.add(edges), "Close this street")];
    this.show({ edges }, details, edges.map((e) => this.model.edges[e]));
  }

  /** @returns {Findable[]} */
  findables() {
    const { model } = this, { zones, streets, streetOf, ids } = model.data, noun = model.shapes ? "unit" : "junction";
    /** @type {number[][]} */
    const edgesOf = streets.map(() => []);
    streetOf?.forEach((street, e) => edgesOf[street]?.push(e));
    const shelters = new Set(this.painter.markers.map((marker) => marker.vertex));
    return [
      ...(zones ?? []).map((zone, i) => ({ name: zone.name, kind: zone.shelter < 0 ? "zone" : "shelter", show: () => this.showZone(i, true) })),
      ...streets.map((name, i) => ({ name, kind: "street", show: () => this.showStreet(edgesOf[i]) })),
      ...ids.flatMap((id, v) => {
        const isZone = zones && shelters.has(v), names = new Set(isZone ? [id] : [model.name(v), id]);
        return [...names].map((name) => ({ name, kind: shelters.has(v) && !isZone ? "shelter" : noun, show: () => this.showVertex(v, true) }));
      }),
    ];
  }
}

new Page(JSON.parse(byId("data", HTMLScriptElement).text)).start();
