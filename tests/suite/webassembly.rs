//! The portable part as WebAssembly, in Node, against the native one.

#[expect(dead_code, reason = "only the module looks a task up by its number")]
#[path = "../wasm/tasks.rs"]
mod tasks;

use crate::support::*;
use raystrip_boards::qemu::output_of;
use std::path::{Path, PathBuf};
use std::process::Command;
use tasks::{SAIL, Task, answer};

/// It gives the module nothing to import, so that has no way to reach a file or a clock.
const SCRIPT: &str = "
const [, path, task] = process.argv;
const { exports: it } = new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(path)), {});
fs.readFileSync('s.toml').forEach((byte) => it.put_byte(byte));
fs.writeFileSync('answer', Uint8Array.from({ length: it.do_task(task) }, (_, at) => it.get_byte(at)));
";

fn build() -> PathBuf {
    let build = "build --locked -p raystrip-wasm --profile quick --target wasm32-unknown-unknown";
    output_of(Command::new(env!("CARGO")).args(build.split(' ')).current_dir(root()));
    Path::new(env!("CARGO_TARGET_TMPDIR"))
        .with_file_name("wasm32-unknown-unknown/quick/raystrip_wasm.wasm")
}

#[test]
#[ignore = "needs Node and the wasm32 target; tests/run runs it"]
fn node_gives_what_the_native_program_does() {
    let (module, desk) = (build(), Desk::new());
    let in_node = |task: Task| {
        let mut node = Command::new("node");
        node.args(["-e", SCRIPT]).arg(&module).arg((task as usize).to_string());
        output_of(node.current_dir(desk.path("")));
        desk.read("answer")
    };
    desk.write("sail.obj", SAIL);
    let sail =
        "screen.size = 40\nobject = [{ type = 'model', file = 'sail.obj', spin = { xy = 20 } }]";
    let bundled = ["orbit", "slice", "lens"].map(|name| desk.run(&format!("scenes {name}")));
    for scene in bundled.iter().map(String::as_str).chain([sail]) {
        desk.write("s.toml", scene);
        desk.run("flash s.toml -o s.uf2");
        desk.run("render s.toml --scalar fixed --time 1.5 -o s.png");
        assert!(in_node(Task::Uf2) == desk.read("s.uf2"), "{scene}");
        assert_eq!(in_node(Task::FixedFrame), desk.png("s.png").1, "{scene}");
        // Lanes round differently, and so do the system's sines in the map.
        for (task, levels) in
            [(Task::WireBytes, 0), (Task::Forecast, 0), (Task::Panels, 1), (Task::FrameOnLanes, 1)]
        {
            let (theirs, ours) = (in_node(task), answer(task, scene.as_bytes()));
            let is_near = theirs.iter().zip(&ours).all(|(a, b)| a.abs_diff(*b) <= levels);
            assert!(
                is_near && theirs.len() == ours.len() && !ours.starts_with(b"s.toml"),
                "{task:?} of {scene}"
            );
        }
    }
    assert_eq!(in_node(Task::NameOfLanes), b"simd128");
    desk.write("s.toml", sail.replace("sail", "mast"));
    let error = String::from_utf8(in_node(Task::Uf2)).unwrap();
    assert!(error.starts_with("s.toml:2:") && error.ends_with("there is no such file"), "{error}");
}
