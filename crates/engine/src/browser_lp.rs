//! HiGHS in the browser, through `www/lp.js`.

use domino_bounds::{HIGHS_OPTIONS, Lp, LpError, Solution, Sparse, Status};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    pub type LpLibrary;
    #[wasm_bindgen(method, catch)]
    fn create(this: &LpLibrary) -> Result<Model, JsValue>;

    type Model;
    #[wasm_bindgen(method, catch, js_name = setOption)]
    fn set_option(this: &Model, name: &str, value: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = addColumns)]
    fn add_columns(this: &Model, costs: &[f64], starts: &[i32], indices: &[i32], values: &[f64])
    -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = addRows)]
    fn add_rows(
        this: &Model,
        lower: &[f64],
        upper: &[f64],
        starts: &[i32],
        indices: &[i32],
        values: &[f64],
    ) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = deleteColumns)]
    fn delete_columns(this: &Model, indices: &[i32]) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = deleteRows)]
    fn delete_rows(this: &Model, indices: &[i32]) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = setCosts)]
    fn set_costs(this: &Model, costs: &[f64]) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch)]
    fn run(this: &Model, should_stop: &dyn Fn() -> bool) -> Result<i32, JsValue>;
    #[wasm_bindgen(method, catch)]
    fn solution(this: &Model) -> Result<Vectors, JsValue>;
    #[wasm_bindgen(method, catch)]
    fn dispose(this: &Model) -> Result<(), JsValue>;

    type Vectors;
    #[wasm_bindgen(method, getter, js_name = colValue)]
    fn values(this: &Vectors) -> Vec<f64>;
    #[wasm_bindgen(method, getter, js_name = colDual)]
    fn reduced_costs(this: &Vectors) -> Vec<f64>;
    #[wasm_bindgen(method, getter, js_name = rowDual)]
    fn row_duals(this: &Vectors) -> Vec<f64>;
    #[wasm_bindgen(method, getter, js_name = rowIsBasic)]
    fn row_is_basic(this: &Vectors) -> Vec<i32>;
}

pub struct BrowserLp(Model);

fn failed(thrown: JsValue) -> LpError {
    LpError(thrown.dyn_ref::<js_sys::Error>().map_or("no reason was given".into(), |error| error.message().into()))
}

impl BrowserLp {
    pub fn new(library: &LpLibrary) -> Result<Self, LpError> {
        let lp = Self(library.create().map_err(failed)?);
        HIGHS_OPTIONS.iter().try_for_each(|(name, value)| lp.0.set_option(name, value)).map_err(failed)?;
        Ok(lp)
    }
}

impl Drop for BrowserLp {
    fn drop(&mut self) {
        // A solver that has run out of memory cannot even do this.
        let _ = self.0.dispose();
    }
}

impl Lp for BrowserLp {
    fn add_columns(&mut self, costs: &[f64], columns: &Sparse) -> Result<(), LpError> {
        self.0.add_columns(costs, &columns.starts, &columns.indices, &columns.values).map_err(failed)
    }

    fn add_rows(&mut self, lower: &[f64], upper: &[f64], rows: &Sparse) -> Result<(), LpError> {
        self.0.add_rows(lower, upper, &rows.starts, &rows.indices, &rows.values).map_err(failed)
    }

    fn delete_columns(&mut self, indices: &[i32]) -> Result<(), LpError> {
        self.0.delete_columns(indices).map_err(failed)
    }

    fn delete_rows(&mut self, indices: &[i32]) -> Result<(), LpError> {
        self.0.delete_rows(indices).map_err(failed)
    }

    fn set_costs(&mut self, costs: &[f64]) -> Result<(), LpError> {
        self.0.set_costs(costs).map_err(failed)
    }

    fn run(&mut self, should_stop: &dyn Fn() -> bool) -> Result<Status, LpError> {
        Status::from_highs(self.0.run(&|| should_stop()).map_err(failed)?)
    }

    fn solution(&mut self) -> Result<Solution, LpError> {
        let vectors = self.0.solution().map_err(failed)?;
        let row_is_basic = vectors.row_is_basic().into_iter().map(|flag| flag != 0).collect();
        Ok(Solution {
            values: vectors.values(),
            reduced_costs: vectors.reduced_costs(),
            row_duals: vectors.row_duals(),
            row_is_basic,
        })
    }
}
