//! The `raystrip` program.

fn main() -> std::process::ExitCode {
    raystrip::cli::main()
}
