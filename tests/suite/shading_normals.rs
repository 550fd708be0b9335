//! Patches that are shaded by other normals than their own.

use crate::support::*;
use fastrand::Rng;
use raystrip::core::interpolation::Biquadratic;
use raystrip::core::*;
use raystrip::{BackendKind, Heap, Options, Renderer, SceneFile, Simd};

type Net = [[[f64; 3]; 4]; 4];

/// The unit square at z = 0 that starts at an x.
fn square(x: f64) -> Patch {
    let frustum = Frustum::new([x, 0.5, -2.0], [x, 0.0, 0.0], [x + 1.0, 0.0, 0.0], [x, 1.0, 0.0]);
    Patch::from_net(frustum.unwrap(), [[1.0; 4]; 4]).unwrap()
}

/// Whole numbers up to 127, which are stored exactly.
fn any_net(rng: &mut Rng) -> Net {
    [(); 4].map(|()| [(); 4].map(|()| [rng.i8(-90..90), rng.i8(-90..90), 127].map(f64::from)))
}

/// A row of squares in two bodies, with a net for some of them.
fn row<S: Scalar>(nets: &[Option<Net>; 6]) -> StoredScene<S, 3, Heap> {
    let patches = Vec::from_iter((0..).zip(nets).map(|(x, net)| {
        let plain = square(f64::from(x));
        net.map_or(plain, |net| plain.with_shading_normals(net).unwrap())
    }));
    scene_of(|builder| patches.chunks(3).map(|it| builder.add_patches(it).unwrap()).collect())
}

#[test]
fn a_hit_has_the_blend_of_its_own_patchs_net_in_every_type_and_on_every_lane() {
    let mut rng = seeded();
    let nets = [false, true, false, true, true, false].map(|has| has.then(|| any_net(&mut rng)));
    let places = Vec::from_iter((0..1003).map(|_| (rng.usize(..6), rng.f64(), rng.f64())));
    fn down<S: Scalar>(&(index, u, v): &(usize, f64, f64)) -> Ray<S, 3> {
        let inside = |share: f64| 0.01 + 0.98 * share;
        Ray::new([index as f64 + inside(u), inside(v), 1.0], [0.0, 0.0, -1.0]).unwrap()
    }
    fn check<S: Scalar>(net: Option<Net>, hit: Option<Hit<S, 3>>, error: f64) {
        let (hit, net) = (hit.unwrap(), net.unwrap_or([[[0.0, 0.0, 1.0]; 4]; 4]));
        let [u, v] = hit.uv.map(S::to_f64);
        let part = |i: usize| Biquadratic::from_net(net.map(|row| row.map(|it| it[i])));
        let blend = Vector([0, 1, 2].map(|i| part(i).sample(u, v).value)).normalized();
        assert!((hit.normal.cast() - blend).length() < error, "{hit:?} for {blend:?}");
    }
    let (doubles, floats, fixed) = (row::<f64>(&nets), row::<f32>(&nets), row::<Fixed>(&nets));
    for place in &places {
        check(nets[place.0], doubles.scene().nearest_hit(&down(place)), 1e-9);
        check(nets[place.0], fixed.scene().nearest_hit(&down(place)), 1e-3);
    }
    for simd in Simd::available() {
        let mut hits = vec![None; places.len()];
        simd.nearest_hits(&floats.scene(), &Vec::from_iter(places.iter().map(down)), &mut hits);
        places.iter().zip(hits).for_each(|(place, hit)| check(nets[place.0], hit, 1e-5));
    }
}

#[test]
fn a_room_pays_for_them_only_if_it_asks_for_them() {
    type Plain = room!(objects: 1, patches: 20);
    type Shaded = room!(objects: 1, patches: 20, shading_normals: true);
    fn lean<K: Storage>() -> f32 {
        let patch = square(0.0).with_shading_normals([[[0.75, 0.0, 1.0]; 4]; 4]).unwrap();
        let mut builder = SceneBuilder::<f32, 3, K>::new(Shading::phong()).unwrap();
        let shape = builder.add_patches(&[patch]).unwrap();
        let white = builder.add_material(Material::new([255; 3])).unwrap();
        builder.add_object(&shape, white).unwrap();
        let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1]).unwrap()).unwrap();
        let down = Ray::new([0.5, 0.5, 1.0], [0.0, 0.0, -1.0]).unwrap();
        stored.scene().nearest_hit(&down).unwrap().normal[0]
    }
    assert!(
        (lean::<Shaded>() - 0.6).abs() < 0.01 && lean::<Inline<1, 20, 0>>() == lean::<Shaded>()
    );
    let more = size_of::<StoredScene<f32, 3, Shaded>>() - size_of::<StoredScene<f32, 3, Plain>>();
    assert_eq!(more, 20 * 48);
}

#[test]
fn a_normal_is_seen_from_the_same_side_as_the_surface() {
    let mut rng = seeded();
    let stored = row::<f32>(&[(); 6].map(|()| Some(any_net(&mut rng))));
    for _ in 0..2000 {
        let target = Vector([0.1 + 5.8 * rng.f64(), 0.1 + 0.8 * rng.f64(), 0.0]);
        let way = any_direction(&mut rng);
        let ray = Ray::new(target - way, way).unwrap();
        if way[2].abs() > 0.01 {
            let normal = stored.scene().nearest_hit(&ray).unwrap().normal;
            assert!(normal.cast().dot(way) * way[2] > 0.0 && (normal.length() - 1.0).abs() < 1e-5);
        }
    }
}

#[test]
fn only_the_directions_and_their_proportions_count() {
    let net = any_net(&mut seeded());
    let scaled = |by: f64| net.map(|row| row.map(|normal| normal.map(|part| part * by)));
    let shaded = |net| square(0.0).with_shading_normals(net);
    for by in [-1.0, 1e-200, -1e200] {
        assert_eq!(shaded(scaled(by)), shaded(net));
    }
    for flaw in [[0.0; 3], [0.1; 3], [f64::NAN, 0.0, 1.0]] {
        let mut flawed = net;
        flawed[2][1] = flaw;
        assert!(shaded(flawed).unwrap_err().to_string().contains("each shading normal"));
    }
    assert!(shaded(scaled(0.0)).is_err());
}

/// A flat mirror under a red ball and a green one, whose shading normals all lean by so much.
pub fn leaning_mirror(lean: f64) -> String {
    format!(
        "ambient = 1\nlight = []\nscreen.size = [41, 41]
         camera = {{ position = [0, 0, 2], axes = [[0, 0, -1], [1, 0, 0], [0, 1, 0]], fov = 20 }}
         object = [
           {{ type = 'ball', center = [0, 0, 5], color = '#f00' }},
           {{ type = 'ball', center = [5, 0, 0.5], color = '#0f0' }},
           {{ type = 'patches', mirror = 1, focus = [0, 0, -3], patch = [{{ a = [-1, -1, 0], b = [1, -1, 0], \
              d = [-1, 1, 0], shading_normals = {:?} }}] }},
         ]",
        [[lean, 0.0, 1.0]; 16]
    )
}

#[test]
fn a_mirror_follows_them_but_sends_no_ray_through_itself() {
    for scalar in SCALARS {
        let middle = |lean| render_in(scalar, &leaning_mirror(lean), 0.0)[41 * 41 / 2];
        // The last would send the ray down, and sends it along the surface instead.
        assert_eq!([0.0, 0.9, 3.0].map(middle), [[255, 0, 0], [0, 255, 0], [0, 255, 0]]);
    }
}

#[test]
fn polygons_take_them_too() {
    let text = include_str!("../frozen/v1/shaded.toml").replace("density = 8", "density = 32");
    let mut options = Options::default();
    options.backend = BackendKind::Raster;
    let renderer = Renderer::new(&SceneFile::parse("shaded", &text).unwrap(), &options).unwrap();
    let drawn = Vec::from_iter(renderer.render(Default::default()).unwrap().pixels());
    let cast = render(&text, 0.0);
    assert!(count_past(8, &drawn, &cast) < cast.len() / 50, "{}", count_past(8, &drawn, &cast));
}

#[test]
fn a_skirt_is_lit_from_the_front_if_they_say_so() {
    // A dish whose rim at x = 0 leans away from the ray, and whose shading normals do not.
    let frustum = Frustum::new([0.5, 0.5, -2.0], [0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
    let dish = Patch::from_net(frustum.unwrap(), [[1.0, 1.05, 1.05, 1.0]; 4]).unwrap();
    let sealed = dish.with_seal(0.1).unwrap();
    let cosine = |patch: Patch| {
        let stored = scene_of::<f32>(|builder| vec![builder.add_patches(&[patch]).unwrap()]);
        let ray = Ray::new([-1.0, 0.5, -0.05], [1.0, 0.0, 0.0]).unwrap();
        stored.scene().nearest_hit(&ray).unwrap().normal[0]
    };
    assert!(cosine(sealed) > 0.2);
    assert!(cosine(sealed.with_shading_normals([[[-0.1, 0.0, 1.0]; 4]; 4]).unwrap()) < 0.0);
}
