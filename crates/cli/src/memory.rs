//! An allocator with a reserve, so that a run that is out of memory can still stop and give what it has.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

/// It is never written to, so it takes addresses but no memory.
const RESERVE: Layout = Layout::new::<[u8; 96 << 20]>();

static HELD: AtomicPtr<u8> = AtomicPtr::new(std::ptr::null_mut());
static HAS_RUN_OUT: AtomicBool = AtomicBool::new(false);
static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());

#[global_allocator]
static ALLOCATOR: WithReserve = WithReserve;

struct WithReserve;

/// Before each run. It takes the reserve again if an earlier run has used it.
pub fn hold_reserve() {
    let _turn = TURN.lock();
    if HELD.load(Ordering::SeqCst).is_null() {
        // SAFETY: the layout is not empty.
        HELD.store(unsafe { System.alloc(RESERVE) }, Ordering::SeqCst);
        HAS_RUN_OUT.store(false, Ordering::Relaxed);
    }
}

pub fn has_run_out() -> bool {
    HAS_RUN_OUT.load(Ordering::Relaxed)
}

fn with_reserve(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if !block.is_null() {
        return block;
    }
    // A second thread that fails must wait until the reserve is free.
    let _turn = TURN.lock();
    HAS_RUN_OUT.store(true, Ordering::Relaxed);
    let reserve = HELD.swap(std::ptr::null_mut(), Ordering::SeqCst);
    if !reserve.is_null() {
        // SAFETY: it came from `hold_reserve`, and the swap gives it to one caller only.
        unsafe { System.dealloc(reserve, RESERVE) };
    }
    allocate()
}

// SAFETY: each call is passed on to the system's allocator, and again only if it failed and so changed nothing.
unsafe impl GlobalAlloc for WithReserve {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_reserve(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        with_reserve(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_reserve(|| unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
