//! Whether a scene fits a board, as `check` and the firmware's build both tell.

use crate::support::Desk;
use raystrip::{Board, SceneFile};

fn refusal(board: Board, text: &str) -> String {
    board.bake(&SceneFile::parse("s.toml", text).unwrap()).unwrap_err().to_string()
}

#[test]
fn the_object_that_overflows_a_memory_is_named() {
    let board = Board::new("board", 20_000, 2_000);
    let error = refusal(
        board,
        "screen.size = [9]\nobject = [{ type = 'shell', cuts = 2 },\n{ type = 'shell', cuts = 5 }]",
    );
    assert!(
        error.starts_with("s.toml:3:1: object[2]: ")
            && error.ends_with("bytes of flash, and the board has 20000 to spare"),
        "{error}"
    );

    let error = refusal(
        board,
        &format!(
            "screen.size = [9]\n{}",
            "[[object]]\ntype = 'ball'\nspin = { xy = 1 }\n".repeat(9)
        ),
    );
    assert!(
        error.contains(": object[5]: ")
            && error.ends_with("bytes of RAM, and the board has 2000 to spare"),
        "{error}"
    );
    assert!(
        refusal(board, "screen.size = [100]")
            .starts_with("s.toml:1:15: screen.size: this brings the scene to 2300 bytes of RAM")
    );
}

#[test]
fn check_gives_each_boards_verdict() {
    let desk = Desk::new();
    desk.write("s.toml", "screen.size = [60]\n[[object]]\ntype = 'ball'\ncenter = [5000, 0, 0]");
    let report = desk.run("check s.toml");
    assert!(report.contains("Pico            does not fit: s.toml:2:1: object[1]: the object's farthest coordinate is 5001"), "{report}");
    assert!(report.contains("Pico 2          fits"), "{report}");
}
