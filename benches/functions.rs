//! The small functions, one call at a time, under Criterion.

use criterion::Criterion;
use raystrip::core::interpolation::{Bicubic, Biquadratic, Corner};
use raystrip::core::roots::Quartic;
use raystrip::core::{Fixed, Ray, Scalar, Solver, Vector};
use raystrip_benches::scenes::ball;
use std::hint::black_box;
use std::time::Duration;

fn main() {
    raystrip_benches::pipe::end_when_closed();
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .nresamples(2000)
        .configure_from_args();
    patch::<f32>(&mut criterion, "f32", Solver::stepped());
    patch::<f32>(&mut criterion, "f32 uniform", Solver::uniform());
    patch::<f32>(&mut criterion, "f32 closed form", Solver::closed_form());
    patch::<f64>(&mut criterion, "f64", Solver::stepped());
    patch::<Fixed>(&mut criterion, "fixed", Solver::stepped());
    algebra::<f32>(&mut criterion, "f32");
    algebra::<f64>(&mut criterion, "f64");
    algebra::<Fixed>(&mut criterion, "fixed");
    time(&mut criterion, "every root/f32", quartic::<f32>(), Quartic::roots);
    time(&mut criterion, "every root/f64", quartic::<f64>(), Quartic::roots);
    criterion.final_summary();
}

fn time<T, R>(criterion: &mut Criterion, name: &str, input: T, function: impl Fn(&T) -> R) {
    criterion.bench_function(name, |bencher| bencher.iter(|| function(black_box(&input))));
}

fn patch<S: Scalar>(criterion: &mut Criterion, way: &str, solver: Solver<S>) {
    let patch = ball(1.0, 4)[5];
    let (prepared, point, normal) =
        (patch.prepare().unwrap(), patch.point(0.4, 0.7), patch.normal(0.4, 0.7));
    let level = normal.cross(Vector([0.0, 0.0, 1.0])).normalized();
    for (kind, lift, dive) in
        [("steep hit", 0.0, 1.0), ("grazing hit", 0.0, 0.02), ("miss", 1.0, 0.0)]
    {
        let direction = level - normal * dive;
        let ray = Ray::<S, 3>::new(point + normal * lift - direction * 3.0, direction).unwrap();
        assert_eq!(prepared.nearest_hit(&ray, solver).is_some(), lift == 0.0);
        time(criterion, &format!("{kind}/{way}"), (prepared, ray), |(patch, ray)| {
            patch.nearest_hit(ray, solver)
        });
    }
}

/// Its roots are −0.4, 0.3, 0.6 and 1.7.
fn quartic<S: Scalar>() -> Quartic<S> {
    Quartic::new([1.0, -2.2, 0.67, 0.378, -0.1224].map(S::from_f64))
}

fn algebra<S: Scalar>(criterion: &mut Criterion, name: &str) {
    let n = S::from_f64;
    time(
        criterion,
        &format!("first root in unit/{name}"),
        quartic::<S>(),
        Quartic::first_root_in_unit,
    );
    time(criterion, &format!("first root/{name}"), quartic(), |one| {
        one.first_root(n(0.0)..=n(9.0))
    });
    time(criterion, &format!("normalize/{name}"), Vector([1.0, 2.0, 3.0].map(n)), |one| {
        one.normalized()
    });

    let corners = [0.3, 0.9, 0.4, 0.7].map(|x| Corner {
        value: n(x),
        du: n(x * x),
        dv: n(-x),
        twist: n(0.1),
    });
    let (quadratic, cubic) = ((Biquadratic::new(corners), n(0.3)), (Bicubic::new(corners), n(0.3)));
    time(criterion, &format!("biquadratic/{name}"), quadratic, |(surface, at)| {
        surface.sample(*at, *at)
    });
    time(criterion, &format!("bicubic/{name}"), cubic, |(surface, at)| surface.sample(*at, *at));
}
