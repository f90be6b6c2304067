// The map's data as Go writes it, and the geometry that is derived from that.

/**
 * @typedef {object} Zone
 * @property {string} name
 * @property {string} colour
 * @property {number} shelter its vertex, or -1 for a district
 * @property {number} label the vertex that bears its name
 * @property {(number | null)[]} figures one for each of the headings
 * @property {boolean} overflows
 */

/**
 * @typedef {object} Grade
 * @property {string} name
 * @property {string} colour
 * @property {number} paleness
 */

/**
 * A second plan, by the vertices of the first.
 * @typedef {object} Rival
 * @property {string[]} names of its zones
 * @property {number[]} zoneOf or -1 for a vertex that it lacks
 * @property {boolean[]} differs
 * @property {(number | null)[] | null} distances
 */

/**
 * Places are whole numbers, with y downward. A line is its first point and then the steps to the others.
 * @typedef {object} Data
 * @property {string[]} ids
 * @property {string[] | null} names of the vertices
 * @property {(number | null)[]} places x and y by turns
 * @property {number[]} ends of the edges, by turns
 * @property {number[][] | null} bends by edge
 * @property {number[][][] | null} shapes the rings of each vertex
 * @property {number[][] | null} closed the lines of closed roads
 * @property {string[]} streets
 * @property {number[] | null} streetOf by edge, or -1
 * @property {number} metres in one step, or 0
 * @property {string} unit of the distances
 * @property {{template: string, size: number, x: number, y: number} | null} tiles with the world's size and its corner
 * @property {number[] | null} start the box to show first
 * @property {number} focus the zone to show first, or -1
 * @property {string} weight what the weights count
 * @property {(number | null)[] | null} weights
 * @property {[number, number | null][] | null} shelters vertices with their capacities, on a map without zones
 * @property {number[] | null} chosen edges
 * @property {string[] | null} headings of the table
 * @property {Zone[] | null} zones
 * @property {number[] | null} zoneOf
 * @property {(number | null)[] | null} distances
 * @property {number[] | null} flows
 * @property {[number, number, number][] | null} steps a zone, a vertex and the edge by which its people leave there
 * @property {{name: string, share: number}[][] | null} shares by vertex, of each shelter
 * @property {number[] | null} edgeShares
 * @property {number[] | null} chosenVertices
 * @property {number[] | null} vertexShares
 * @property {string} sharesOf what the shares of edges or vertices are of
 * @property {boolean} cuts whether they are shares of plans that cut the edge
 * @property {Grade[] | null} grades
 * @property {number[] | null} gradeOf by vertex, or by edge for the shares of edges
 * @property {Rival | null} rival
 */

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */
/** @typedef {Box & {points: number[]}} Line the points are x and y by turns */

/**
 * @param {number[]} points
 * @returns {Line}
 */
export function lineOf(points) {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  for (let i = 0; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    top = Math.min(top, points[i + 1]);
    bottom = Math.max(bottom, points[i + 1]);
  }
  return { points, left, top, right, bottom };
}

/**
 * @param {Box[]} boxes of which those without a place are left out
 * @returns {Box}
 */
export function boxAround(boxes) {
  return lineOf(boxes.flatMap((box) => (box.left <= box.right ? [box.left, box.top, box.right, box.bottom] : [])));
}

/**
 * @param {Box} a
 * @param {Box} b
 */
export function meets(a, b) {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/** @param {number[]} steps */
function summed(steps) {
  const points = steps.slice();
  for (let i = 2; i < points.length; i++) points[i] += points[i - 2];
  return points;
}

/** @param {number[]} points */
export function lengthOf(points) {
  let length = 0;
  for (let i = 2; i < points.length; i += 2) length += Math.hypot(points[i] - points[i - 2], points[i + 1] - points[i - 1]);
  return length;
}

/**
 * Cuts a line at half its length.
 * @param {number[]} points
 * @returns {[number[], number[]]}
 */
function halved(points) {
  let left = lengthOf(points) / 2;
  for (let i = 2; i < points.length; i += 2) {
    const dx = points[i] - points[i - 2], dy = points[i + 1] - points[i - 1], step = Math.hypot(dx, dy);
    if (step > left) {
      const middle = [points[i - 2] + (dx * left) / step, points[i - 1] + (dy * left) / step];
      return [points.slice(0, i).concat(middle), middle.concat(points.slice(i))];
    }
    left -= step;
  }
  return [points, points];
}

/**
 * @param {number[]} points
 * @param {number} x
 * @param {number} y
 */
function distanceToLine(points, x, y) {
  let least = Infinity;
  for (let i = 2; i < points.length; i += 2) {
    const dx = points[i] - points[i - 2], dy = points[i + 1] - points[i - 1], px = x - points[i - 2], py = y - points[i - 1];
    const share = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(px - share * dx, py - share * dy));
  }
  return least;
}

/**
 * @param {Line[]} rings
 * @param {number} x
 * @param {number} y
 */
function holds(rings, x, y) {
  let inside = false;
  for (const { points, top, bottom } of rings) {
    if (y < top || y > bottom) continue;
    for (let i = 0, k = points.length - 2; i < points.length; k = i, i += 2) {
      const crosses = points[i + 1] > y !== points[k + 1] > y;
      if (crosses && x < points[i] + ((y - points[i + 1]) * (points[k] - points[i])) / (points[k + 1] - points[i + 1])) inside = !inside;
    }
  }
  return inside;
}

export class Model {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    /** Each vertex as a line of no length. */
    this.dots = data.ids.map((_, v) => lineOf([this.x(v), this.y(v), this.x(v), this.y(v)]));
    /** @type {Line[]} */
    this.edges = [];
    /** @type {number[][]} */
    this.edgesAt = data.ids.map(() => []);
    /** The nearer half of each edge at each vertex. @type {Line[][]} */
    this.halvesAt = data.ids.map(() => []);
    for (let e = 0; 2 * e < data.ends.length; e++) {
      const [u, v] = this.ends(e);
      const points = [this.x(u), this.y(u)].concat(summed(data.bends?.[e] ?? []), [this.x(v), this.y(v)]);
      this.edges.push(lineOf(points));
      halved(points).forEach((half, i) => {
        this.edgesAt[i ? v : u].push(e);
        this.halvesAt[i ? v : u].push(lineOf(half));
      });
    }
    this.shapes = data.shapes?.map((rings) => rings.map((ring) => lineOf(summed(ring))));
    this.closed = (data.closed ?? []).map((line) => lineOf(summed(line)));
    this.box = boxAround([...this.dots, ...this.edges, ...(this.shapes?.flat() ?? [])]);
    /** The vertices of each zone. @type {number[][]} */
    this.members = (data.zones ?? []).map(() => []);
    data.zoneOf?.forEach((zone, v) => this.members[zone].push(v));
    this.steps = new Map((data.steps ?? []).map(([zone, v, e]) => [zone * data.ids.length + v, e]));
    // The way between neighbours, which sets how thick lines are.
    const lengths = this.edges.map((edge) => lengthOf(edge.points)).filter((length) => length > 0).sort((a, b) => a - b);
    this.spacing = lengths[lengths.length >> 1] ?? 1000;
  }

  /** @param {number} v */
  x(v) { return this.data.places[2 * v] ?? NaN; }

  /** @param {number} v */
  y(v) { return this.data.places[2 * v + 1] ?? NaN; }

  /** @param {number} e */
  ends(e) { return [this.data.ends[2 * e], this.data.ends[2 * e + 1]]; }

  /** @param {number} e */
  street(e) { return this.data.streets[this.data.streetOf?.[e] ?? -1] ?? ""; }

  /** @param {number} v */
  name(v) { return this.data.names?.[v] || this.data.ids[v]; }

  /**
   * All that is drawn for some vertices.
   * @param {number[]} vertices
   */
  linesOf(vertices) { return vertices.flatMap((v) => [this.dots[v], ...(this.shapes ?? this.halvesAt)[v]]); }

  /**
   * The edges from a vertex to its shelter.
   * @param {number} v
   */
  route(v) {
    const edges = [], first = (this.data.zoneOf?.[v] ?? 0) * this.data.ids.length;
    for (let e = this.steps.get(first + v); e !== undefined; e = this.steps.get(first + v)) {
      edges.push(e);
      v = this.ends(e)[0] + this.ends(e)[1] - v;
    }
    return edges;
  }

  /**
   * The nearest of some lines within reach of a place, or -1.
   * @param {Line[]} lines
   * @param {number} x
   * @param {number} y
   * @param {number} reach
   */
  nearest(lines, x, y, reach) {
    const around = lineOf([x - reach, y - reach, x + reach, y + reach]);
    let best = -1;
    lines.forEach((line, i) => {
      const distance = meets(line, around) ? distanceToLine(line.points, x, y) : Infinity;
      if (distance < reach) [best, reach] = [i, distance];
    });
    return best;
  }

  /**
   * The unit at a place, or else the nearer end of the nearest street, or -1.
   * @param {number} x
   * @param {number} y
   * @param {number} reach
   */
  vertexAt(x, y, reach) {
    if (this.shapes) return this.shapes.findIndex((rings) => holds(rings, x, y));
    const near = this.nearest(this.dots, x, y, reach / 2), e = this.nearest(this.edges, x, y, reach);
    if (near >= 0 || e < 0) return near;
    const [u, v] = this.ends(e);
    return Math.hypot(this.x(u) - x, this.y(u) - y) <= Math.hypot(this.x(v) - x, this.y(v) - y) ? u : v;
  }

  /**
   * The sides that the two units of an edge share, or failing those the edge itself.
   * @param {number} e
   * @returns {Line[]}
   */
  border(e) {
    const [mine, theirs] = this.ends(e).map((v) => this.shapes?.[v] ?? []);
    const corners = new Set(theirs.flatMap(({ points }) => points.flatMap((x, i) => (i % 2 ? [] : [`${x} ${points[i + 1]}`]))));
    const sides = [];
    for (const { points } of mine) {
      for (let i = 0, k = points.length - 2; i < points.length; k = i, i += 2) {
        const side = [points[k], points[k + 1], points[i], points[i + 1]];
        if (corners.has(`${side[0]} ${side[1]}`) && corners.has(`${side[2]} ${side[3]}`)) sides.push(lineOf(side));
      }
    }
    return sides.length ? sides : [this.edges[e]];
  }
}
