//! What the `raystrip` crate and the scenes that it bakes need, beyond the public interface. It may
//! change in any release.

pub use crate::algebra::roots::stepped::first_roots_in_unit;
pub use crate::algebra::{Matrix, OneMore};
pub use crate::bounce::{MOST_WAITING, Stretch, path_of};
pub use crate::builder::{Footprint, footprint, footprint_so_far, reshape, shape_of, swept_bounds};
pub use crate::bundle::{PACKETS, any_hits, nearest_hits, packets_in_bundle, pixels};
pub use crate::description::{LONGEST_AXIS, patches_in_shell};
pub use crate::eye::{eye_ray, pixel, sight_of};
pub use crate::hierarchy::{Branch, Item, Link, MAX_DEPTH, Node, WideNode, build_hierarchy, items};
pub use crate::image::{
    BakedImage, Setup, copy_entry, list_lengths, scene_bytes, seal, write_entry,
};
pub use crate::number::fixed_or_float::rounding_scale;
pub use crate::number::{Lanes, Mask, OnBits, Packet, Precision, WIDEST};
pub use crate::output::{FULL_DUTY, Fade, StripRecord, Wiring};
pub use crate::paint::scramble;
pub use crate::polygon::fill::draw_wire;
pub use crate::polygon::sheet::{Sheet, SheetPoint};
pub use crate::polygon::visit::{sheets, world_from_local};
pub use crate::polygon::window::{Window, window_of};
pub use crate::records::{
    Body, Coloring, Eye, Finish, Form, Haze, Inside, Lens, Levels, LightRecord, MaterialRecord,
    NoiseRecord, Object, Optics, PaintRecord, PaletteRecord, Pattern, Pieces, Records,
    ScreenRecord, ShadingRecord, Spread, UNPLACED, decode_srgb, encode_srgb, round_levels,
};
pub use crate::shape::patch::solver::{Method, OnRecord};
pub use crate::shape::patch::{NormalNet, PatchRecord};
pub use crate::shape::{Facet, Goal, Placement, Pose, TriangleRecord, across};
pub use crate::storage::{Capacities, List, Lists};

use crate::interpolation::Biquadratic;
use crate::roots::Quartic;
use crate::shape::Span;
use crate::{
    Camera, Error, Frame, Hit, Led, Patch, PreparedPatch, Ray, Scalar, Scene, Screen, Shading,
    Shape, Solver, Storage, StoredScene, Strip, Transform, Vector,
};

/// A point this far off a free-form patch, in unit space, is clear of it.
pub const FREE_FORM_CLEARANCE: f64 = crate::FreeForm::CLEARANCE;

/// A scene's records.
pub const fn records<'a, 'b, S, const N: usize>(
    scene: &'b Scene<'a, S, N>,
) -> &'b Records<'a, S, N> {
    &scene.0
}

/// The scene made of these records.
pub const fn scene<S, const N: usize>(records: Records<'_, S, N>) -> Scene<'_, S, N> {
    Scene(records)
}

/// The column, row and layer of a pixel, from its index in a frame of this size.
#[inline]
pub const fn cell_of(index: u32, [width, height, _]: [u32; 3]) -> [u32; 3] {
    [index % width, index / width % height, index / width / height]
}

/// One pixel of a frame, by its index. It shares the code of the scalar back end.
pub fn pixel_at<S: Scalar, const N: usize>(scene: &Records<'_, S, N>, index: u32) -> Levels {
    let Some(place) = scene.place_of(cell_of(index, scene.size())) else { return [0; 3] };
    let mut tile = [place];
    pixels(scene, &mut tile);
    tile[0].0.map(S::to_level)
}

/// A camera's record.
pub const fn eye<const N: usize>(camera: &Camera<N>) -> Eye<f64, N> {
    camera.0
}

/// The red, green and blue that reach everything.
pub const fn ambient(shading: &Shading) -> [f64; 3] {
    shading.ambient
}

/// The hit made of these parts.
pub const fn hit<S, const N: usize>(
    distance: S,
    normal: Vector<S, N>,
    uv: [S; 2],
    object: usize,
) -> Hit<S, N> {
    Hit { distance, normal, uv, object }
}

/// The lowest point of a patch's skirt below a place on its rim.
pub fn skirt_edge(patch: &Patch, u: f64, v: f64) -> Vector<f64, 3> {
    patch.skirt_edge(u, v)
}

/// The method inside a solver.
pub const fn method<S: Copy>(solver: &Solver<S>) -> Method<S> {
    solver.0
}

/// The solver that uses this method.
pub const fn solver<S>(method: Method<S>) -> Solver<S> {
    Solver(method)
}

/// A lone patch's records.
pub const fn prepared_parts<S>(patch: &PreparedPatch<S>) -> (&Placement<S, 3>, &PatchRecord<S>) {
    (&patch.placement, &patch.record)
}

/// The lone patch made of these records.
pub const fn prepared<S>(placement: Placement<S, 3>, record: PatchRecord<S>) -> PreparedPatch<S> {
    PreparedPatch { placement, record }
}

/// A ray in an object's unit space, and its span there, as a scene gives them to a patch's test.
pub fn in_unit_space<S: Scalar>(
    placement: &Placement<S, 3>,
    ray: &Ray<S, 3>,
) -> (Ray<S, 3>, [S; 2]) {
    let local = placement.enter(ray);
    let Span { near, far, .. } = local.ruler.local_span(&Span::whole((), true));
    (local.ray, [near, far])
}

/// The ray with exactly these parts.
pub const fn ray<S, const N: usize>(origin: Vector<S, N>, direction: Vector<S, N>) -> Ray<S, N> {
    Ray { origin, direction }
}

/// A quartic's value, slope and half its second derivative.
#[inline]
pub fn taylor<S: Scalar>(quartic: &Quartic<S>, x: S) -> [S; 3] {
    quartic.taylor(x)
}

/// A strip's record.
pub const fn strip_record(strip: &Strip) -> &StripRecord {
    &strip.0
}

/// Whether a frame's dimming had to be searched for.
pub const fn was_searched(frame: &Frame<'_>) -> bool {
    frame.was_searched
}

/// What the current limit has multiplied a frame by.
pub fn dimming(frame: &Frame<'_>) -> f64 {
    f64::from(frame.dimming) / 65_536.0
}

/// [`Strip::show`], blended with what is left of an earlier frame.
#[inline]
pub fn show_fading<'a>(
    strip: &'a Strip,
    pixels: impl IntoIterator<Item = Levels>,
    fade: Fade<'_>,
    leds: &'a mut [Led],
) -> Result<Frame<'a>, Error> {
    strip.show_fading(pixels, fade, leds)
}

/// A screen inside the world, whose extent spans so many pixels.
pub fn spanning<const N: usize>(Screen(screen): Screen<N>, span: f64) -> Screen<N> {
    let inside = screen.inside.get().map(|&inside| Inside { span, ..inside });
    Screen(ScreenRecord { inside: inside.into(), ..screen })
}

/// Makes a scene's frames of this size, and their pixels those of LEDs at these places on its screen.
pub fn set_map<S: Scalar, const N: usize, K: Storage>(
    stored: &mut StoredScene<S, N, K>,
    size: [u32; 3],
    places: &[[f64; 3]],
) -> Result<(), Error> {
    stored.screen.mapped_size = size;
    places.iter().try_for_each(|&place| stored.map.add(Vector(place).cast(), "LEDs").map(drop))
}

/// The strip made of this record.
pub const fn strip(record: StripRecord) -> Strip {
    Strip(record)
}

/// The forward and inverse matrices, the scale, the origin, and whether it keeps angles.
pub type TransformParts<S, const N: usize> = ([Matrix<S, N>; 2], S, Vector<S, N>, bool);

/// A transform's parts.
pub const fn transform_parts<S: Copy, const N: usize>(
    transform: &Transform<S, N>,
) -> TransformParts<S, N> {
    let Transform { forward, inverse, scale, origin, keeps_angles } = *transform;
    ([forward, inverse], scale, origin, keeps_angles)
}

/// The transform made of these parts.
pub const fn transform<S: Copy, const N: usize>(
    ([forward, inverse], scale, origin, keeps_angles): TransformParts<S, N>,
) -> Transform<S, N> {
    Transform { forward, inverse, scale, origin, keeps_angles }
}

/// A shape's form, and the transform from that form's space.
pub const fn shape_parts<const N: usize>(shape: &Shape<N>) -> (Form<f64, N>, Transform<f64, N>) {
    (shape.form, shape.world_from_local)
}

/// The shape made of these parts.
pub const fn shape<const N: usize>(
    form: Form<f64, N>,
    world_from_local: Transform<f64, N>,
) -> Shape<N> {
    Shape { form, world_from_local }
}

/// A surface's terms.
pub const fn biquadratic_terms<S: Copy>(surface: &Biquadratic<S>) -> [[S; 4]; 4] {
    surface.terms
}
