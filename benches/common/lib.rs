//! What the benchmarks share. Whatever goes wrong here panics.

pub mod pipe;
pub mod scenes;
pub mod timing;
pub mod views;

/// The words given to `benches/run` after the benchmark's name.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|word| word != "--bench").collect()
}
