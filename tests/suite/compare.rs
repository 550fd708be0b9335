//! `raystrip compare`.

use crate::support::*;

#[test]
fn it_reports_each_way_and_says_why_one_did_not_run() {
    let desk = Desk::new();
    desk.write(
        "far.toml",
        "screen.size = [40, 30]\nobject = [{ type = 'ball', center = [3000, 0, 0] }]",
    );
    let output =
        desk.command("compare far.toml -o sheet.png").env("WGPU_BACKEND", "none").output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    let row = |name: &str| {
        table.lines().find(|line| line.starts_with(name)).unwrap_or_else(|| panic!("{table}"))
    };
    assert!(
        output.status.success()
            && row("cpu f64").contains("100.000%")
            && row("cpu f32").contains('%'),
        "{table}"
    );
    assert!(
        row("cpu fixed").contains("not run: far.toml:2") && row("gpu f32").contains("not run"),
        "{table}"
    );
    assert!(desk.png("sheet.png").0[0] > 2 * 288);
    desk.refuses("compare far.toml --scalar fixed", "fixed point takes at most");
}

#[test]
fn it_fails_past_its_tolerance() {
    let (desk, command) =
        (Desk::new(), "compare still-life --size 60x45 --backend cpu --scalar fixed");
    desk.run(command);
    let output = desk.command(&format!("{command} --levels 0 --share 100")).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains("differ from f64 in: cpu fixed"),
        "{message}"
    );
}
