//! The library's enums as flags' values. They are listed here so that its interface owes nothing to clap.

use crate::drawing::{Hidden, View};
use crate::flash::Player;
use crate::{Axis, BackendKind, ScalarKind, SolverKind};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    /// Each value, with its name and its help.
    const ALL: &[(Self, &str, Option<&str>)];

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|choice| choice.0 == self).map_or("", |choice| choice.1)
    }

    fn parser() -> impl TypedValueParser<Value = Self> {
        Self::parser_of(|_| true)
    }

    /// Offers only some of the values.
    fn parser_of(is_offered: fn(Self) -> bool) -> impl TypedValueParser<Value = Self> {
        let values =
            Self::ALL.iter().filter(move |choice| is_offered(choice.0)).map(|&(_, name, help)| {
                help.into_iter().fold(PossibleValue::new(name), PossibleValue::help)
            });
        PossibleValuesParser::new(values).try_map(|name| {
            let found = Self::ALL.iter().find(|choice| choice.1.eq_ignore_ascii_case(&name));
            found.map(|choice| choice.0).ok_or("there is no such choice")
        })
    }
}

impl Choice for BackendKind {
    const ALL: &[(Self, &str, Option<&str>)] = &[
        (Self::Cpu, "cpu", Some("The ray caster, on SIMD lanes and threads")),
        (Self::Gpu, "gpu", Some("The ray caster on a graphics adapter, in f32")),
        (Self::Raster, "raster", Some("The polygon pipeline, for 3D scenes in f32 or f64")),
    ];
}

impl Choice for ScalarKind {
    const ALL: &[(Self, &str, Option<&str>)] = &[
        (Self::F32, "f32", Some("The fastest")),
        (Self::F64, "f64", Some("The reference")),
        (Self::Fixed, "fixed", Some("Bit for bit what a board with no floating point computes")),
    ];
}

impl Choice for SolverKind {
    const ALL: &[(Self, &str, Option<&str>)] = &[
        (Self::Stepped, "stepped", Some("Newton steps that stop as soon as the answer is known")),
        (Self::Uniform, "uniform", Some("The same steps with no branch on data, on the CPU")),
        (Self::ClosedForm, "closed-form", Some("Radicals, in floats")),
    ];
}

impl Choice for Player {
    const ALL: &[(Self, &str, Option<&str>)] = &[
        (Self::PICO, "pico", Some("RP2040, in fixed point")),
        (Self::PICO_2, "pico2", Some("RP2350, in f32")),
    ];
}

impl Choice for Axis {
    const ALL: &[(Self, &str, Option<&str>)] =
        &[(Self::X, "x", None), (Self::Y, "y", None), (Self::Z, "z", None)];
}

impl Choice for View {
    const ALL: &[(Self, &str, Option<&str>)] = &[
        (Self::Camera, "camera", Some("Through the scene's camera")),
        (Self::Front, "front", Some("Along y, with x to the right")),
        (Self::Top, "top", Some("Down z, with x to the right")),
        (Self::Side, "side", Some("Against x, with y to the right")),
        (Self::Sheet, "sheet", Some("All four, laid out in third-angle projection")),
    ];
}

impl Choice for Hidden {
    const ALL: &[(Self, &str, Option<&str>)] = &[
        (Self::Omit, "omit", Some("Left out")),
        (Self::Dashed, "dashed", Some("Dashed")),
        (Self::Colored, "colored", Some("Dashed, in another colour")),
    ];
}
