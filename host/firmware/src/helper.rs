//! Core 1, as a scoped thread that core 0 lends one job at a time.
//!
//! Core 0 waits for it only while it is inside a job. So a job need not be run at all, and between
//! jobs the code and the data that they use can be replaced.

use core::ptr;
use core::sync::atomic::Ordering::SeqCst;
use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32};
use cortex_m::asm::{dsb, sev, wfe};

type Job<'a> = &'a (dyn Fn() + Sync);

static JOB: AtomicPtr<Job<'static>> = AtomicPtr::new(ptr::null_mut());
static JOBS_LENT: AtomicU32 = AtomicU32::new(0);
static IS_INSIDE: AtomicBool = AtomicBool::new(false);

/// Lets core 1 run `job` while core 0 does its `own` work.
pub fn alongside(job: Job<'_>, own: impl FnOnce()) {
    JOB.store(ptr::from_ref(&job).cast_mut().cast(), SeqCst);
    JOBS_LENT.store(JOBS_LENT.load(SeqCst).wrapping_add(1), SeqCst);
    wake_the_other();
    own();
    JOB.store(ptr::null_mut(), SeqCst);
    while IS_INSIDE.load(SeqCst) {
        wfe();
    }
}

/// Core 1's whole life.
#[inline(never)]
pub fn serve() -> ! {
    let mut seen = 0;
    loop {
        while JOBS_LENT.load(SeqCst) == seen {
            wfe();
        }
        seen = JOBS_LENT.load(SeqCst);
        IS_INSIDE.store(true, SeqCst);
        // SAFETY: each core writes its own word before it reads the other's. So either this finds the job
        // taken back, or `alongside` finds core 1 inside, and keeps the job alive until it has left.
        #[allow(unsafe_code)]
        if let Some(job) = unsafe { JOB.load(SeqCst).as_ref() } {
            job();
        }
        IS_INSIDE.store(false, SeqCst);
        wake_the_other();
    }
}

fn wake_the_other() {
    dsb();
    sev();
}
