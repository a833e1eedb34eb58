// HiGHS behind the few calls that crates/engine/src/browser_lp.rs makes.

/** The build fills in the folder. It has its own hash, so that a copy outlives new versions of the page. */
export const HIGHS_FOLDER = new URL("../{{highs}}/", import.meta.url).href;
const BASIC = 1;
const SIMPLEX_INTERRUPT = 1;

export async function loadLpLibrary() {
  /** @type {typeof import("highs")} */
  const loader = await import(`${HIGHS_FOLDER}highs.js`).catch(() => {
    throw new Error("the LP solver could not be downloaded; connect to the network and reload");
  });
  let isBroken = false;
  const settings = { locateFile: () => `${HIGHS_FOLDER}highs.wasm`, onAbort: () => (isBroken = true) };
  const highs = await loader.default(settings);
  return { create: () => new Lp(highs.createModel()), isBroken: () => isBroken };
}

class Lp {
  /** @param {import("highs").Model} model */
  constructor(model) {
    this.model = model;
  }

  /** @type {(name: string, text: string) => void} */
  setOption(name, text) {
    const kind = typeof this.model.options.get(name);
    this.model.options.set(name, kind === "string" ? text : JSON.parse(text));
  }

  /** @type {(cost: Float64Array, starts: Int32Array, indices: Int32Array, values: Float64Array) => void} */
  addColumns(cost, starts, indices, values) {
    const [numRows, numCols] = [this.model.getDimensions().numRows, cost.length];
    const [lower, upper] = [0, 1].map((bound) => new Float64Array(numCols).fill(bound));
    this.model.addCols({ cost, lower, upper, matrix: { format: "csc", numRows, numCols, starts, indices, values } });
  }

  /** @type {(lower: Float64Array, upper: Float64Array, starts: Int32Array, indices: Int32Array, values: Float64Array) => void} */
  addRows(lower, upper, starts, indices, values) {
    const [numRows, numCols] = [lower.length, this.model.getDimensions().numCols];
    this.model.addRows({ lower, upper, matrix: { format: "csr", numRows, numCols, starts, indices, values } });
  }

  /** @param {Int32Array} indices */
  deleteColumns(indices) {
    this.model.deleteCols({ kind: "set", indices });
  }

  /** @param {Int32Array} indices */
  deleteRows(indices) {
    this.model.deleteRows({ kind: "set", indices });
  }

  /** @param {Float64Array} costs */
  setCosts(costs) {
    this.model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
  }

  /** @param {() => boolean} shouldStop */
  run(shouldStop) {
    return this.model.run({ [SIMPLEX_INTERRUPT]: (event) => void (shouldStop() && event.interrupt()) }).modelStatus;
  }

  solution() {
    const rowIsBasic = Int32Array.from(this.model.getBasis().rowStatus, (status) => Number(status === BASIC));
    return { ...this.model.getSolution(), rowIsBasic };
  }

  dispose() {
    this.model.dispose();
  }
}
