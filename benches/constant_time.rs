//! What one ray against one patch takes, counted by emulators, and the ceilings that are proved from
//! the machine code. A Pico's figures are cycles, and the rest instructions. Given a file's name, it
//! also plots a Cortex-M4F's against the ray's angle to the surface.

use plotters::prelude::*;
use raystrip::board::BOARDS;
use raystrip_boards::ceilings::ceilings_of;
use raystrip_boards::costs::Costs;
use raystrip_boards::proof::Prover;
use raystrip_boards::qemu::{M0, M4F, M33};
use std::error::Error;

/// A solver's two ways in: `PreparedPatch`, and the function that a scene calls.
const PATHS: [&str; 2] = ["", "_in_scene"];

fn main() -> Result<(), Box<dyn Error>> {
    raystrip_benches::pipe::end_when_closed();
    let ((mut m4f, mut m33), (mut pico, m0, here)) = std::thread::scope(|scope| {
        let others =
            scope.spawn(|| (Costs::on_a_pico(), Costs::on(M0).0, Costs::of_uniform_here()));
        ((Costs::on(M4F), Costs::on(M33)), others.join().unwrap())
    });
    let arch = if cfg!(target_arch = "x86_64") { "x86" } else { std::env::consts::ARCH };
    for (processor, costs) in
        [("pico", &pico.0), ("m4f", &m4f.0), ("m33", &m33.0), ("m0", &m0), (arch, &here)]
    {
        for one in costs.0.iter().filter(|one| !one.family.starts_with("angle")) {
            println!(
                "{}_{}_{processor} = {:.0}, from {} to {}; {} of {} rays hit",
                one.solver,
                one.family,
                one.mean(),
                one.fewest,
                one.most,
                one.hits,
                one.rays
            );
        }
    }
    for (processor, (costs, prover)) in [("pico", &mut pico), ("m4f", &mut m4f), ("m33", &mut m33)]
    {
        print_uniform(processor, costs);
        print_default(processor, costs, prover);
    }
    print_uniform(arch, &here);
    for board in &BOARDS {
        let [stepped, uniform] = ceilings_of(board);
        println!("shipped_ceiling_{0} = {stepped}\nshipped_uniform_{0} = {uniform}", board.id);
    }
    raystrip_benches::arguments().first().map_or(Ok(()), |file| plot(&m4f.0, file))
}

fn print_uniform(processor: &str, costs: &Costs) {
    let [alone, in_scene] = PATHS.map(|path| costs.of(&format!("uniform{path}"), ""));
    println!("uniform_{processor} = {}", alone.most);
    println!("uniform_in_scene_{processor} = {}", in_scene.most);
    println!("uniform_spread_{processor} = {:.2}", alone.spread().max(in_scene.spread()));
}

fn print_default(processor: &str, costs: &Costs, prover: &mut Prover) {
    let ratios = PATHS.map(|path| {
        let proved = prover.ceiling(&format!("entries::default{path}")).unwrap();
        let found = costs.of(&format!("default{path}"), "").most;
        println!("ceiling{path}_{processor} = {proved}");
        println!("worst_found{path}_{processor} = {found}");
        proved as f64 / found as f64
    });
    println!("proved_over_found_{processor} = {:.2}", ratios[0].max(ratios[1]));
    println!("mean_hit_{processor} = {:.0}", costs.of("default", "hits").mean());
}

fn plot(costs: &Costs, file: &str) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(file, (720, 400)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(68)
        .build_cartesian_2d((0.01..90.0).log_scale(), (400.0..100_000.0).log_scale())?;
    (chart.configure_mesh())
        .x_desc("Angle between the ray and the surface, in degrees")
        .y_desc("Instructions of the dearest ray")
        .x_label_formatter(&|degrees| format!("{}", *degrees as f32))
        .y_label_formatter(&|count| format!("{count:.0}"))
        .light_line_style(BLACK.mix(0.04))
        .label_style(("sans-serif", 16))
        .draw()?;
    for (solver, label, color) in [
        ("newton", "Newton to convergence", RGBColor(213, 94, 0)),
        ("closed_form", "closed form", RGBColor(204, 121, 167)),
        ("uniform", "uniform", RGBColor(0, 158, 115)),
        ("default", "default", RGBColor(0, 114, 178)),
    ] {
        let points = costs.0.iter().filter(|one| one.solver == solver).filter_map(|one| {
            let hundredths: f64 = one.family.strip_prefix("angle_")?.parse().ok()?;
            Some((hundredths / 100.0, one.most as f64))
        });
        let pen = color.stroke_width(2);
        (chart.draw_series(LineSeries::new(points, pen))?.label(label))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
    }
    (chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft))
        .background_style(WHITE)
        .label_font(("sans-serif", 16))
        .draw()?;
    Ok(page.present()?)
}
