//! Scenes to cast rays at.

use raystrip::core::{
    Camera, Material, Patch, SceneBuilder, Screen, Shading, Shape, StoredScene, Transform,
};
use raystrip::{Heap, Shell};

/// A scene in `f32`.
pub type Stored = StoredScene<f32, 3, Heap>;

/// What builds one.
pub type Builder = SceneBuilder<f32, 3, Heap>;

/// A copy of one shape at each of some places.
pub fn scene_of(shape: impl FnOnce(&mut Builder) -> Shape<3>, places: &[[f64; 3]]) -> Stored {
    scene_of_all(|builder| vec![shape(builder)], places)
}

/// Every shape at each of some places.
pub fn scene_of_all(
    shapes: impl FnOnce(&mut Builder) -> Vec<Shape<3>>,
    places: &[[f64; 3]],
) -> Stored {
    let mut builder = Builder::new(Shading::phong()).unwrap();
    let material = builder.add_material(Material::new([255; 3])).unwrap();
    for shape in shapes(&mut builder) {
        for &place in places {
            builder
                .add_object(&shape.transformed(&Transform::translation(place)), material)
                .unwrap();
        }
    }
    builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1]).unwrap()).unwrap()
}

/// A ball of `6 · cuts²` patches.
pub fn ball(radius: f64, cuts: u32) -> Vec<Patch> {
    Shell::ball(radius).unwrap().patches([cuts; 3]).unwrap()
}
