//! Tells the user when a shader is slow to compile. Under FXC on Windows, that takes minutes.

use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(3);

/// How the program shows a notice. The library says nothing by itself.
pub static SHOW_NOTICE: OnceLock<fn(&str)> = OnceLock::new();

pub fn compiling<T>(backend: wgpu::Backend, compile: &dyn Fn() -> T) -> T {
    let Some(show) = SHOW_NOTICE.get() else { return compile() };
    let advice = match backend {
        wgpu::Backend::Dx12 => {
            "; `dxcompiler.dll` beside the program, or WGPU_BACKEND=vulkan, is far quicker"
        }
        _ => "",
    };
    let notice =
        format!("The driver is still compiling the shader, which may take minutes{advice}\n");
    noting_delay(PATIENCE, || show(&notice), compile)
}

fn noting_delay<T>(patience: Duration, note: impl FnOnce() + Send, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
    thread::scope(move |scope| {
        let _working = working;
        scope.spawn(move || {
            (ended.recv_timeout(patience) == Err(RecvTimeoutError::Timeout)).then(note).is_some()
        });
        work()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_work_that_outlasts_the_patience_is_noted_and_while_it_runs() {
        let (note, noted) = mpsc::channel();
        let wait_for_note = || noted.recv_timeout(Duration::from_secs(60));
        assert_eq!(noting_delay(Duration::ZERO, || note.send(()).unwrap(), wait_for_note), Ok(()));
        noting_delay(Duration::from_secs(3600), || note.send(()).unwrap(), || ());
        assert!(noted.try_recv().is_err());
    }
}
