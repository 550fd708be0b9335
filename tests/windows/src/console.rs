//! Does to a child what Windows does when its console is closed, which Wine has no command for.

#![expect(unsafe_code, reason = "the standard library cannot do this")]

use std::ffi::{c_char, c_void};
use std::io;
use std::process::Child;
use std::ptr::{null, null_mut, without_provenance};

type Handle = *const c_void;

const CTRL_CLOSE_EVENT: usize = 2;
const PROCESS_ALL_ACCESS: u32 = 0x001f_ffff;
const GRACE_MILLIS: u32 = 5000;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleA(name: *const c_char) -> Handle;
    fn GetProcAddress(module: Handle, name: *const c_char) -> *const c_void;
    fn OpenProcess(access: u32, inherit: i32, id: u32) -> Handle;
    fn CreateRemoteThread(
        process: Handle,
        attributes: *const c_void,
        stack_bytes: usize,
        start: *const c_void,
        argument: *const c_void,
        flags: u32,
        id: *mut u32,
    ) -> Handle;
    fn WaitForSingleObject(object: Handle, millis: u32) -> u32;
}

/// Its handlers run on a new thread, and it is ended when they return or after five seconds.
pub fn close(child: &mut Child) -> io::Result<()> {
    // SAFETY: the names end in a zero, and a null from one call only makes the next one fail.
    // `CtrlRoutine` is a thread's entry that takes the event, at the same address in every process.
    let was_told = unsafe {
        let routine =
            GetProcAddress(GetModuleHandleA(c"kernelbase.dll".as_ptr()), c"CtrlRoutine".as_ptr());
        let (process, event) =
            (OpenProcess(PROCESS_ALL_ACCESS, 0, child.id()), without_provenance(CTRL_CLOSE_EVENT));
        let thread = CreateRemoteThread(process, null(), 0, routine, event, 0, null_mut());
        WaitForSingleObject(thread, GRACE_MILLIS) == 0
    };
    child.kill().and_then(|()| child.wait())?;
    if was_told { Ok(()) } else { Err(io::Error::other("it did not end within five seconds")) }
}
