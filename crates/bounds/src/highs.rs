//! HiGHS through its C interface.

use crate::{HIGHS_OPTIONS, Lp, LpError, Solution, Sparse, Status};
use highs_sys as c;
use std::ffi::{CString, c_char, c_int, c_void};

unsafe extern "C" {
    fn domino_run_catching(run: unsafe extern "C" fn(*mut c_void) -> c_int, highs: *mut c_void) -> c_int;
}

pub struct Highs(*mut c_void);

fn check(status: c::HighsInt, action: &str) -> Result<(), LpError> {
    if status == c::STATUS_ERROR { Err(LpError(format!("HiGHS could not {action}"))) } else { Ok(()) }
}

impl Highs {
    pub fn new() -> Result<Self, LpError> {
        // SAFETY: takes no arguments; `drop` frees the result.
        let highs = Self(unsafe { c::Highs_create() });
        for (name, value) in HIGHS_OPTIONS.into_iter().chain([("threads", "1")]) {
            let [name, value] = [name, value].map(|text| CString::new(text).unwrap_or_default());
            // SAFETY: both strings outlive the call. This setter parses values of any type.
            check(unsafe { c::Highs_setStringOptionValue(highs.0, name.as_ptr(), value.as_ptr()) }, "set an option")?;
        }
        Ok(highs)
    }
}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the pointer came from `Highs_create`, and is freed once.
        unsafe { c::Highs_destroy(self.0) }
    }
}

impl Lp for Highs {
    fn add_columns(&mut self, costs: &[f64], Sparse { starts, indices, values }: &Sparse) -> Result<(), LpError> {
        assert!(starts.len() == costs.len() + 1 && indices.len() == values.len());
        let (lower, upper) = (vec![0.0; costs.len()], vec![1.0; costs.len()]);
        let (count, entries) = (costs.len() as i32, values.len() as i32);
        // SAFETY: the lengths were checked above.
        let status = unsafe {
            c::Highs_addCols(
                self.0,
                count,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                entries,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        };
        check(status, "add columns")
    }

    fn add_rows(
        &mut self,
        lower: &[f64],
        upper: &[f64],
        Sparse { starts, indices, values }: &Sparse,
    ) -> Result<(), LpError> {
        assert!(starts.len() == lower.len() + 1 && lower.len() == upper.len() && indices.len() == values.len());
        let (count, entries) = (lower.len() as i32, values.len() as i32);
        // SAFETY: the lengths were checked above.
        let status = unsafe {
            c::Highs_addRows(
                self.0,
                count,
                lower.as_ptr(),
                upper.as_ptr(),
                entries,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        };
        check(status, "add rows")
    }

    fn delete_columns(&mut self, indices: &[i32]) -> Result<(), LpError> {
        // SAFETY: the count is the slice's, and HiGHS checks the indices.
        check(unsafe { c::Highs_deleteColsBySet(self.0, indices.len() as i32, indices.as_ptr()) }, "delete columns")
    }

    fn delete_rows(&mut self, indices: &[i32]) -> Result<(), LpError> {
        // SAFETY: the count is the slice's, and HiGHS checks the indices.
        check(unsafe { c::Highs_deleteRowsBySet(self.0, indices.len() as i32, indices.as_ptr()) }, "delete rows")
    }

    fn set_costs(&mut self, costs: &[f64]) -> Result<(), LpError> {
        // SAFETY: the range is as long as the slice, and HiGHS checks it.
        check(
            unsafe { c::Highs_changeColsCostByRange(self.0, 0, costs.len() as i32 - 1, costs.as_ptr()) },
            "change costs",
        )
    }

    fn run(&mut self, mut should_stop: &dyn Fn() -> bool) -> Result<Status, LpError> {
        unsafe extern "C" fn poll(
            _: c_int,
            _: *const c_char,
            _: *const c::HighsCallbackDataOut,
            reply: *mut c::HighsCallbackDataIn,
            data: *mut c_void,
        ) {
            // SAFETY: HiGHS passes its own reply for this kind of callback, and `data` is the one given below.
            unsafe { (*reply).user_interrupt = (*data.cast::<&dyn Fn() -> bool>())().into() }
        }
        // SAFETY: the callback is stopped before `should_stop` goes out of scope. A failed run shows in the status.
        let (thrown, status) = unsafe {
            c::Highs_setCallback(self.0, Some(poll), (&raw mut should_stop).cast());
            c::Highs_startCallback(self.0, c::kHighsCallbackSimplexInterrupt);
            let thrown = domino_run_catching(c::Highs_run, self.0);
            c::Highs_stopCallback(self.0, c::kHighsCallbackSimplexInterrupt);
            (thrown, c::Highs_getModelStatus(self.0))
        };
        match thrown {
            0 => Status::from_highs(status),
            1 => Err(LpError("HiGHS ran out of memory".into())),
            _ => Err(LpError("HiGHS threw an exception".into())),
        }
    }

    fn solution(&mut self) -> Result<Solution, LpError> {
        // SAFETY: the pointer is live.
        let (columns, rows) = unsafe { (c::Highs_getNumCol(self.0) as usize, c::Highs_getNumRow(self.0) as usize) };
        let (mut values, mut reduced_costs) = (vec![0.0; columns], vec![0.0; columns]);
        let (mut activities, mut row_duals) = (vec![0.0; rows], vec![0.0; rows]);
        let (mut column_status, mut row_status) = (vec![0; columns], vec![0; rows]);
        // SAFETY: each buffer has the size that HiGHS has just reported.
        unsafe {
            let status = c::Highs_getSolution(
                self.0,
                values.as_mut_ptr(),
                reduced_costs.as_mut_ptr(),
                activities.as_mut_ptr(),
                row_duals.as_mut_ptr(),
            );
            check(status, "give its solution")?;
            check(c::Highs_getBasis(self.0, column_status.as_mut_ptr(), row_status.as_mut_ptr()), "give its basis")?;
        }
        let row_is_basic = row_status.into_iter().map(|status| status == c::kHighsBasisStatusBasic).collect();
        Ok(Solution { values, reduced_costs, row_duals, row_is_basic })
    }
}
