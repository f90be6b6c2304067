// The ways to colour a map.

/** @import { Line, Model } from "./model.js" */
import { figure } from "./dom.js";

/**
 * @typedef {object} Stroke
 * @property {string} colour
 * @property {number} width as a multiple of a street's
 * @property {Line[]} lines
 */

/**
 * @typedef {object} Layer
 * @property {string} name
 * @property {(v: number) => string} [colourOf] colours each unit, or each junction with the nearer half of its streets
 * @property {() => Stroke[]} [strokes] lie over that
 * @property {[string, string][]} legend colours, or "" for a heading, with their meanings
 */

export const ink = "#1f2328", alarm = "#b2182b", paleStreet = "#c4c8cd", shelterColour = "#d55e00";

/** This ramp runs from light to dark, so it needs no colour vision. */
const ramp = ["#f2cf5b", "#8fc46f", "#3aa68f", "#2b7a9b", "#3f4a8a", "#3b0f57"];

/**
 * @param {string} colour as #rrggbb
 * @param {number} share of the way to white
 */
export function paler(colour, share) {
  const channel = (/** @type {number} */ at) => Math.round(255 * share + (1 - share) * parseInt(colour.slice(at, at + 2), 16));
  return `#${[1, 3, 5].map((at) => channel(at).toString(16).padStart(2, "0")).join("")}`;
}

/**
 * The largest of 1, 2 and 5 times a power of ten that is at most x.
 * @param {number} x
 */
export function roundDown(x) {
  const power = 10 ** Math.floor(Math.log10(x));
  return power * (x >= 5 * power ? 5 : x >= 2 * power ? 2 : 1);
}

/**
 * Round limits that part the values above 0 into at most as many classes as the ramp has.
 * @param {(number | null)[]} values
 * @param {number[]} shares of the values below each limit
 */
function limitsOf(values, shares) {
  const sorted = Float64Array.from(values.flatMap((x) => (x ? [x] : []))).sort();
  const limits = sorted.length ? shares.map((share) => roundDown(sorted[Math.floor(share * sorted.length)])) : [];
  return [...new Set(limits)].filter((limit) => limit > sorted[0]);
}

/**
 * @param {number[]} limits
 * @param {string} unit
 */
function classesOf(limits, unit) {
  const colours = [0, ...limits].map((_, i) => ramp[Math.round((i * (ramp.length - 1)) / (limits.length || 1))]);
  /** @type {[string, string][]} */
  const legend = colours.map((colour, i) => {
    if (i === limits.length) return [colour, `${figure(limits[i - 1] ?? 0)}${unit} or more`];
    return [colour, i ? `${figure(limits[i - 1])} to ${figure(limits[i])}${unit}` : `under ${figure(limits[0])}${unit}`];
  });
  return { colours, legend, indexOf: (/** @type {number} */ x) => limits.filter((limit) => limit <= x).length };
}

/**
 * @param {Model} model
 * @param {(number | null)[]} distances
 * @returns {Layer}
 */
function distanceLayer(model, distances) {
  const { colours, legend, indexOf } = classesOf(limitsOf(distances, [0.15, 0.4, 0.65, 0.88, 0.98]), model.data.unit);
  const colourOf = (/** @type {number} */ v) => (distances[v] === null ? paleStreet : colours[indexOf(distances[v])]);
  return { name: "Distance", colourOf, legend: [["", "Way to the shelter"], ...legend] };
}

/**
 * @param {Model} model
 * @param {number[]} flows
 * @returns {Layer}
 */
function flowLayer(model, flows) {
  const { colours, legend, indexOf } = classesOf(limitsOf(flows, [0.4, 0.7, 0.88, 0.96, 0.995]), "");
  const strokes = () => colours.map((colour, i) => ({ colour, width: 0.7 + 0.6 * i, lines: model.edges.filter((_, e) => flows[e] > 0 && indexOf(flows[e]) === i) }));
  return { name: "Flows", strokes, legend: [["", "People who walk it"], ...legend] };
}

/**
 * @param {Model} model
 * @param {import("./model.js").Rival} rival
 * @param {(v: number) => string} zoneColour
 * @returns {Layer}
 */
function comparisonLayer(model, rival, zoneColour) {
  const { distances, zones } = model.data, same = "#d5d8db", moved = rival.differs.filter(Boolean).length;
  /** @type {[string, string]} */
  const heading = ["", `${figure(moved)} of ${figure(rival.differs.length)} change their ${zones?.[0].shelter === -1 ? "zone" : "shelter"}`];
  const theirs = rival.distances;
  if (!distances || !theirs) {
    return { name: "Compared", colourOf: (v) => (rival.differs[v] ? zoneColour(v) : same), legend: [heading, [same, "the same in both plans"]] };
  }
  const shorter = "#0072b2", longer = "#e69f00", asFar = "#55595f";
  const colourOf = (/** @type {number} */ v) => {
    const change = (distances[v] ?? Infinity) - (theirs[v] ?? Infinity);
    if (change) return change < 0 ? shorter : longer;
    return rival.differs[v] ? asFar : same;
  };
  return { name: "Compared", colourOf, legend: [heading, [shorter, "nearer in this plan"], [longer, "farther in this plan"], [asFar, "another shelter, as far"], [same, "the same"]] };
}

/**
 * How a set of vertices, or a family of such sets, colours the vertices. Grade 0 is for those in no set.
 * @param {import("./model.js").Data} data
 * @returns {{grades: {name: string, colour: string}[], gradeOf: number[]} | null}
 */
export function vertexGrades({ ids, chosenVertices, vertexShares, grades, gradeOf }) {
  if (vertexShares && grades && gradeOf) return { grades, gradeOf };
  if (!chosenVertices) return null;
  const chosen = new Set(chosenVertices);
  return { grades: [{ name: "not chosen", colour: paleStreet }, { name: "chosen", colour: "#0072b2" }], gradeOf: ids.map((_, v) => Number(chosen.has(v))) };
}

/**
 * @param {Model} model
 * @returns {Layer[]}
 */
function vertexLayers(model) {
  const graded = vertexGrades(model.data);
  if (!graded) return [];
  const { grades, gradeOf } = graded, { vertexShares, sharesOf } = model.data, name = vertexShares ? "Shares" : "Chosen vertices";
  /** @type {[string, string][]} */
  const legend = grades.map((grade) => [grade.colour, grade.name]);
  if (vertexShares) legend.unshift(["", sharesOf]);
  if (model.shapes) return [{ name, legend, colourOf: (v) => grades[gradeOf[v]].colour }];
  const width = gradeOf.filter(Boolean).length > 300 ? 3 : 4.5;
  return [{ name, legend, strokes: () => grades.map(({ colour }, i) => ({ colour, width, lines: model.dots.filter((_, v) => i > 0 && gradeOf[v] === i) })) }];
}

/**
 * The first is shown first.
 * @param {Model} model
 * @returns {Layer[]}
 */
export function layersOf(model) {
  const { zones, zoneOf, distances, flows, shares, edgeShares, grades, gradeOf, rival, chosen, cuts, sharesOf } = model.data;
  /** @type {Layer[]} */
  const layers = vertexLayers(model);
  if (zones && zoneOf) {
    const colourOf = (/** @type {number} */ v) => zones[zoneOf[v]].colour;
    if (shares && grades && gradeOf) {
      layers.push({
        name: "Certainty",
        colourOf: (v) => paler(colourOf(v), grades[gradeOf[v]].paleness),
        legend: [["", "Goes to its likeliest shelter"], ...grades.map((grade) => /** @type {[string, string]} */ ([paler(ink, grade.paleness), grade.name]))],
      });
    }
    if (rival) layers.push(comparisonLayer(model, rival, colourOf));
    layers.push({ name: "Zones", colourOf, legend: [] });
  }
  if (distances) layers.push(distanceLayer(model, distances));
  if (flows) layers.push(flowLayer(model, flows));
  if (edgeShares && grades && gradeOf) {
    const linesOf = (/** @type {number} */ grade) => model.edges.flatMap((edge, e) => (gradeOf[e] !== grade || !grade ? [] : cuts ? model.border(e) : [edge]));
    layers.push({
      name: "Certainty",
      strokes: () => grades.map(({ colour }, i) => ({ colour, width: 0.4 + 0.3 * i, lines: linesOf(i) })),
      legend: [["", sharesOf], ...grades.map((grade) => /** @type {[string, string]} */ ([grade.colour, grade.name]))],
    });
  }
  if (chosen) {
    layers.push({ name: "Chosen edges", strokes: () => [{ colour: "#0072b2", width: 1.5, lines: chosen.map((e) => model.edges[e]) }], legend: [["#0072b2", "chosen edges"]] });
  }
  layers.push({ name: model.shapes ? "Neighbours" : "Streets", strokes: () => [{ colour: "#666a70", width: model.shapes ? 0.3 : 0.7, lines: model.edges }], legend: [] });
  return layers;
}
