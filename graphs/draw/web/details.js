// What the panel says of a junction, a zone or a street.

/** @import { Model } from "./model.js" */
import { button, element, figure, percent } from "./dom.js";

/** @typedef {[string, string | Node]} Fact */

/** @param {Fact[]} facts */
function factList(facts) { return element("dl", ...facts.flatMap(([name, value]) => [element("dt", name), element("dd", value)])); }

/**
 * @param {Model} model
 * @param {number | null | undefined} distance
 */
function way(model, distance) { return typeof distance === "number" ? figure(distance) + model.data.unit : "no road leads there"; }

/**
 * @param {Model} model
 * @param {number} v
 * @param {(zone: number) => void} showZone
 * @returns {Node[]}
 */
export function describeVertex(model, v, showZone) {
  const { ids, weights, weight, zones, zoneOf, distances, shares, rival, shelters, edgeShares, sharesOf, chosenVertices, vertexShares } = model.data;
  const streetsOf = (/** @type {number[]} */ edges) => [...new Set(edges.map((e) => model.street(e)).filter(Boolean))];
  /** @type {Fact[]} */
  const facts = [];
  if (model.name(v) !== ids[v]) facts.push(["Id", ids[v]]);
  if (streetsOf(model.edgesAt[v]).length) facts.push(["On", streetsOf(model.edgesAt[v]).join(", ")]);
  if (weights) facts.push([weight, figure(weights[v])]);
  const shelter = shelters?.find(([vertex]) => vertex === v);
  if (shelter) facts.push(["Capacity", figure(shelter[1])]);
  if (chosenVertices) facts.push(["Chosen", chosenVertices.includes(v) ? "yes" : "no"]);
  if (vertexShares) facts.push(["Members that hold it", percent(vertexShares[v])]);
  if (zones && zoneOf) {
    const zone = zones[zoneOf[v]], noun = shares ? "Likeliest shelter" : zone.shelter < 0 ? "Zone" : "Shelter";
    facts.push([noun, button(() => showZone(zoneOf[v]), zone.name)]);
  }
  if (distances) facts.push(["Distance", way(model, distances[v])]);
  if (streetsOf(model.route(v)).length) facts.push(["Route", streetsOf(model.route(v)).join(" → ")]);
  if (rival) {
    const distance = rival.distances && rival.zoneOf[v] >= 0 ? `, ${way(model, rival.distances[v])}` : "";
    facts.push(["In the other plan", (rival.names[rival.zoneOf[v]] ?? "left out") + distance]);
  }
  const nodes = [element("h2", `${model.shapes ? "Unit" : "Junction"} ${model.name(v)}`), factList(facts)];
  if (shares) nodes.push(element("h2", "Share of all plans"), factList(shares[v].map(({ name, share }) => [percent(share), name])));
  if (edgeShares) {
    const other = (/** @type {number} */ e) => model.name(model.ends(e)[0] + model.ends(e)[1] - v);
    nodes.push(element("h2", sharesOf), factList(model.edgesAt[v].map((e) => [percent(edgeShares[e]), `the edge to ${other(e)}`])));
  }
  return nodes;
}

/**
 * @param {Model} model
 * @param {import("./model.js").Zone} zone
 * @returns {Node[]}
 */
export function describeZone(model, zone) {
  /** @type {Fact[]} */
  const facts = zone.figures.map((x, i) => [model.data.headings?.[i + 1] ?? "", figure(x)]);
  if (zone.shelter >= 0) facts.push(["At", model.data.ids[zone.shelter]]);
  return [element("h2", `${zone.shelter < 0 ? "Zone" : "Shelter"} ${zone.name}`), factList(facts)];
}

/**
 * @param {Model} model
 * @param {number[]} edges all of one street
 * @param {(zone: number) => void} showZone
 * @returns {Node[]}
 */
export function describeStreet(model, edges, showZone) {
  const { zones, zoneOf, flows } = model.data;
  /** @type {Fact[]} */
  const facts = [["Stretches", figure(edges.length)]];
  if (flows) facts.push(["Most people on one", figure(edges.reduce((most, e) => Math.max(most, flows[e]), 0))]);
  if (zones && zoneOf) {
    const reached = new Set(edges.flatMap((e) => model.ends(e)).map((v) => zoneOf[v]));
    facts.push(["Goes to", element("span", ...[...reached].flatMap((zone) => [button(() => showZone(zone), zones[zone].name), " "]))]);
  }
  return [element("h2", model.street(edges[0])), factList(facts)];
}
