// Markers and names, as many as there is room for.

/** @import { Box, Model } from "./model.js" */
/** @import { View } from "./view.js" */
import { figure } from "./dom.js";
import { alarm, ink, roundDown, shelterColour, vertexGrades } from "./layers.js";
import { lineOf, meets } from "./model.js";

/** @typedef {{vertex: number, zone: number, colour: string, overflows: boolean, name: string}} Marker zone is -1 on a map without zones */

/**
 * @param {Model} model
 * @returns {Marker[]}
 */
export function markersOf(model) {
  const ofZones = (model.data.zones ?? []).map(({ shelter, colour, overflows, name }, zone) => ({ vertex: shelter, zone, colour, overflows, name }));
  const graded = vertexGrades(model.data), colourOf = (/** @type {number} */ v) => graded?.grades[graded.gradeOf[v]].colour ?? shelterColour;
  const plain = (model.data.shelters ?? []).map(([vertex]) => ({ vertex, zone: -1, colour: colourOf(vertex), overflows: false, name: model.name(vertex) }));
  return [...ofZones, ...plain].filter((marker) => marker.vertex >= 0);
}

export class Labeller {
  /**
   * @param {CanvasRenderingContext2D} pen which draws in pixels
   * @param {Model} model
   * @param {View} view
   */
  constructor(pen, model, view) {
    this.pen = pen;
    this.model = model;
    this.view = view;
    this.visible = view.box(0);
    /** What names must keep clear of, starting with what lies over the map. @type {Box[]} */
    this.taken = [...(view.canvas.parentElement?.querySelectorAll("#legend, .zoom, footer") ?? [])].map((cover) => {
      const { left, top, right, bottom } = cover.getBoundingClientRect(), { x, y } = view.canvas.getBoundingClientRect();
      return lineOf([left - x, top - y, right - x, bottom - y]);
    });
    Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  }

  /**
   * Writes a text with a halo, if it lies on the screen and clear of all before it.
   * @param {string} text
   * @param {number} left of its middle
   * @param {number} top
   */
  write(text, left, top, angle = 0, colour = ink) {
    const half = this.pen.measureText(text).width / 2 + 3, cos = Math.abs(Math.cos(angle)), sin = Math.abs(Math.sin(angle));
    const dx = half * cos + 8 * sin, dy = half * sin + 8 * cos, box = lineOf([left - dx, top - dy, left + dx, top + dy]);
    const onScreen = box.left >= 0 && box.top >= 0 && box.right <= this.view.width && box.bottom <= this.view.height;
    if (!onScreen || this.taken.some((other) => meets(box, other))) return false;
    this.taken.push(box);
    this.pen.save();
    this.pen.translate(left, top);
    this.pen.rotate(angle);
    Object.assign(this.pen, { strokeStyle: "#ffffffe6", lineWidth: 4, fillStyle: colour });
    this.pen.strokeText(text, 0, 0);
    this.pen.fillText(text, 0, 0);
    this.pen.restore();
    return true;
  }

  /** @param {string} text */
  static shortened(text) {
    const letters = [...text];
    return letters.length > 28 ? `${letters.slice(0, 27).join("")}…` : text;
  }

  /** @param {string} font */
  useFont(font) { this.pen.font = `${font} ${getComputedStyle(document.body).fontFamily}`; }

  /**
   * Markers shrink as more are in view, and a shelter that overflows is a triangle.
   * @param {Marker[]} markers
   * @param {number} first the zone whose name comes before the others
   */
  shelters(markers, first) {
    const { pen, view, model } = this, shown = markers.filter((marker) => meets(model.dots[marker.vertex], this.visible));
    const room = Math.sqrt((view.width * view.height) / (shown.length || 1)), radius = Math.min(Math.max(room / 22, 2), 8);
    const pixelOf = (/** @type {Marker} */ marker) => view.pixelOf(model.x(marker.vertex), model.y(marker.vertex));
    for (const marker of shown) {
      const [left, top] = pixelOf(marker), reach = 1.35 * radius;
      pen.beginPath();
      if (marker.overflows) {
        for (const [dx, dy] of [[0, -1.1], [1, 0.75], [-1, 0.75]]) pen.lineTo(left + dx * reach, top + dy * reach);
        pen.closePath();
      } else {
        pen.arc(left, top, radius, 0, 2 * Math.PI);
      }
      Object.assign(pen, { fillStyle: marker.colour, strokeStyle: "#fff", lineWidth: radius / 2 + 0.5 });
      pen.stroke();
      pen.fill();
      Object.assign(pen, { strokeStyle: ink, lineWidth: radius / 7 + 0.4 });
      pen.stroke();
      this.taken.push(lineOf([left - radius, top - radius, left + radius, top + radius]));
    }
    this.useFont("600 12px");
    const isFirst = (/** @type {Marker} */ marker) => first >= 0 && marker.zone === first;
    const leastRoom = 105; // Any closer, and names would bury the streets.
    for (const marker of [...shown.filter(isFirst), ...shown.filter((other) => room > leastRoom && !isFirst(other))]) {
      const [left, top] = pixelOf(marker), text = Labeller.shortened(marker.name), aside = pen.measureText(text).width / 2 + radius + 6;
      [[0, -radius - 11], [0, radius + 11], [aside, 0], [-aside, 0]].some(([dx, dy]) => this.write(text, left + dx, top + dy, 0, marker.overflows ? alarm : ink));
    }
  }

  /** Names the districts, and the vertices that are far enough apart. */
  places() {
    const { model, view } = this;
    this.useFont("700 15px");
    for (const zone of model.data.zones ?? []) {
      if (zone.shelter < 0 && zone.label >= 0) this.write(Labeller.shortened(zone.name), ...view.pixelOf(model.x(zone.label), model.y(zone.label)));
    }
    this.useFont("11px");
    const apart = model.spacing * view.scale;
    // Junctions are named all or none, and only where no street has a name.
    const idsFit = !model.data.streetOf && model.data.ids.slice(0, 100).every((id) => this.pen.measureText(id).width < apart / 2);
    model.dots.forEach((dot, v) => {
      if (apart < 30 || !meets(dot, this.visible)) return;
      const text = Labeller.shortened(model.name(v)), [left, top] = view.pixelOf(dot.left, dot.top);
      const room = model.shapes ? Math.max(...model.shapes[v].map((ring) => ring.right - ring.left)) * view.scale : idsFit ? apart : 0;
      if (this.pen.measureText(text).width < room) this.write(text, left, model.shapes ? top : top - 14, 0, "#33373c");
    });
  }

  /** Writes each street's name beside its longest straight stretch in view. */
  streets() {
    const { model, view } = this;
    if (model.spacing * view.scale < 14) return;
    /** @type {{name: string, length: number, left: number, top: number, angle: number}[]} */
    const stretches = [];
    model.edges.forEach(({ points }, e) => {
      if (!model.street(e) || !meets(model.edges[e], this.visible)) return;
      for (let i = 2; i < points.length; i += 2) {
        const dx = points[i] - points[i - 2], dy = points[i + 1] - points[i - 1], [left, top] = view.pixelOf(points[i] - dx / 2, points[i + 1] - dy / 2);
        stretches.push({ name: model.street(e), length: Math.hypot(dx, dy) * view.scale, left, top, angle: Math.atan(dy / dx) });
      }
    });
    this.useFont("12px");
    const written = new Set();
    for (const { name, length, left, top, angle } of stretches.filter((stretch) => stretch.length > 24).sort((a, b) => b.length - a.length)) {
      const text = Labeller.shortened(name);
      if (written.has(name) || this.pen.measureText(text).width > 2 * length) continue;
      const above = 13, fits = this.write(text, left + above * Math.sin(angle), top - above * Math.cos(angle), angle);
      if (fits) written.add(name);
    }
  }

  scaleBar() {
    const { pen, view } = this, metresInAPixel = this.model.data.metres / view.scale;
    if (!metresInAPixel) return;
    const metres = roundDown(120 * metresInAPixel), length = metres / metresInAPixel, top = view.height - 12;
    pen.beginPath();
    for (const [left, rise] of [[12, 5], [12, 0], [12 + length, 0], [12 + length, 5]]) pen.lineTo(left, top - rise);
    Object.assign(pen, { strokeStyle: ink, lineWidth: 1.5 });
    pen.stroke();
    this.useFont("12px");
    this.write(metres < 1000 ? `${figure(metres)} m` : `${figure(metres / 1000)} km`, 12 + Math.max(length / 2, 24), top - 14);
  }
}
