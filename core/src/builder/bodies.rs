//! Stores shapes that are made of many pieces, each under a hierarchy of its own.

use super::SceneBuilder;
use super::vertices::{Table, Vertices};
use crate::algebra::{Transform, Vector};
use crate::description::{Shape, Shell};
use crate::error::{Error, require};
use crate::hierarchy::{Branch, Item, Node, Runs, WideNode, build_hierarchy, build_in_runs, widen};
use crate::number::Scalar;
use crate::records::{Body, Form, Pieces};
use crate::shape::patch::{NormalNet, PatchRecord};
use crate::shape::{Bounds, Facet, FreeForm, Patch, Triangle, TriangleRecord, cull, unit_space};
use crate::storage::{List, Storage};

/// An index that no node has.
const NO_NODE: u32 = u32::MAX;

const EMPTY: Error = Error::invalid("a body", "at least one patch or triangle");

/// Each of these returns a shape that belongs to this builder. Nothing is seen until an object uses it.
impl<S: Scalar, const N: usize, K: Storage> SceneBuilder<S, N, K> {
    /// Stores patches as one body.
    ///
    /// Patches that all share a focus can meet exactly. Others need [`Patch::with_seal`].
    ///
    /// # Errors
    /// `N` is not 3, a patch is too steep or too narrow for `S`, or the storage is full.
    pub fn add_patches(&mut self, patches: &[Patch]) -> Result<Shape<N>, Error> {
        require(N == 3, "a scene with patches", "three-dimensional")?;
        self.lists.bodies.add_patches(patches).map(shape)
    }

    /// Stores a [`Shell`] as one body, with its box cut into so many slices along x, y and z.
    ///
    /// # Errors
    /// As for [`Shell::patches`] and [`add_patches`](Self::add_patches).
    pub fn add_shell(&mut self, shell: &Shell<'_>, cuts: [u32; 3]) -> Result<Shape<N>, Error> {
        // A flat body's focus sees its faces almost edge-on, which costs digits. In a cube it does not.
        let mut patches = K::PerPatch::default();
        for patch in shell.patches_in(Transform::identity(), cuts)? {
            patches.add(patch?, "patches")?;
        }
        let (mut half, focus) = (Vector([1.0; N]), shell.focus.resized());
        half.0.iter_mut().zip(shell.half.0).for_each(|(part, own)| *part = own);
        let world_from_cube = Transform::scaling(half)?.then(&Transform::translation(focus));
        Ok(self.add_patches(&patches)?.transformed(&world_from_cube))
    }

    /// Stores triangles as one mesh. No ray passes between two whose shared corners are exactly equal.
    ///
    /// # Errors
    /// `N` is not 3, a corner is not finite, a clearance is negative, or the storage is full.
    pub fn add_mesh(
        &mut self,
        triangles: impl IntoIterator<Item = Triangle, IntoIter: Clone>,
    ) -> Result<Shape<N>, Error> {
        require(N == 3, "a scene with a mesh", "three-dimensional")?;
        self.lists.bodies.add_mesh(triangles.into_iter()).map(shape)
    }

    /// Stores free-form patches as one body.
    ///
    /// # Errors
    /// `S` is not `f64`, `N` is not 3, or the storage is full.
    pub fn add_free_forms(&mut self, patches: &[FreeForm]) -> Result<Shape<N>, Error> {
        require(N == 3, "a scene with patches", "three-dimensional")?;
        self.lists.bodies.add_free_forms(patches).map(shape)
    }
}

/// A body, and the transform from its unit space.
type Placed = (Body<f64>, Transform<f64, 3>);

fn shape<const N: usize>((body, Transform { scale, origin, .. }): Placed) -> Shape<N> {
    let world_from_local = Transform { scale, ..Transform::translation(origin.resized()) };
    Shape { form: Form::Body(body), world_from_local }
}

/// Every body's pieces. They are always in three dimensions, so this code is not built for each `N`.
pub struct Bodies<S, K: Storage> {
    pub patches: K::PerPatch<PatchRecord<S>>,
    pub patch_normals: K::PerShadedPatch<NormalNet>,
    pub patch_nodes: K::PerPatch<Node<S, 3>>,
    pub triangles: K::PerTriangle<TriangleRecord<S>>,
    pub vertices: Vertices<S, K>,
    pub triangle_nodes: K::PerTriangle<Node<S, 3>>,
    pub free_forms: K::PerFreeForm<FreeForm>,
    pub free_form_nodes: K::PerFreeForm<Node<S, 3>>,
    pub wide_nodes: K::OnHeap<WideNode<S>>,
}

impl<S: Scalar, K: Storage> Bodies<S, K> {
    pub fn new() -> Self {
        Self {
            patches: Default::default(),
            patch_normals: Default::default(),
            patch_nodes: Default::default(),
            triangles: Default::default(),
            vertices: Vertices::new(),
            triangle_nodes: Default::default(),
            free_forms: Default::default(),
            free_form_nodes: Default::default(),
            wide_nodes: Default::default(),
        }
    }

    fn add_patches(&mut self, patches: &[Patch]) -> Result<Placed, Error> {
        let focus = patches.first().ok_or(EMPTY)?.focus();
        if !K::PerShadedPatch::<NormalNet>::HAS_ROOM
            && patches.iter().any(|it| it.shading.is_given())
        {
            return Err(Error::Full { what: "shading normals" });
        }
        let (origin, reach, is_closed) = if patches.iter().all(|patch| patch.focus() == focus) {
            let reaches = patches.iter().map(|patch| patch.bounds_from_focus().reach());
            let reach = reaches.fold(0.0, f64::max);
            (focus, reach, Patch::are_closed(patches, reach))
        } else {
            let (middle, reach) = extent(patches.iter().map(|patch| Ok(patch.bounds())))?;
            (middle, reach, false)
        };
        let space = unit_space(origin, reach);
        let records = patches.iter().map(|patch| {
            let record = PatchRecord::<S>::new(patch, origin, space.scale)?;
            let Bounds { min, max } = patch.bounds_from_focus();
            let [min, max] = [min, max].map(|end| (end + (patch.focus() - origin)) / space.scale);
            Ok((record, Bounds { min, max }.padded(record.clearance.to_f64()).cast()))
        });
        let lists = (&mut self.patches, &mut self.patch_nodes);
        let root = store(records, "patches", lists, K::PerPatch::default(), None)?;
        self.add_shading_normals(patches)?;
        let wide_root = wide_root((&self.patch_nodes, &root), &mut self.wide_nodes);
        let points = patches.iter().flat_map(|patch| {
            patch.hull_from_focus().map(move |point| point + (patch.focus() - origin))
        });
        let clearances = self.patches.iter().rev().take(patches.len());
        let clearance = clearances.fold(S::default(), |most, patch| most.max(patch.clearance));
        let radius = radius::<S>(points, space.scale) + clearance;
        let slant = is_closed.then(|| Patch::slant_of_shell(patches)).flatten();
        let outbound = match patches {
            // No ray comes back to it, from anywhere in unit space.
            [only] if only.is_dome() => S::from_int(-4),
            _ => S::from_f64(slant.unwrap_or(1.0).min(1.0)) * radius,
        };
        let (pieces, has_clearance) =
            (Pieces::Patches, patches.iter().any(|it| it.clearance > 0.0 || it.skirt > 0.0));
        Ok((
            Body { pieces, root, wide_root, radius, outbound, is_closed, has_clearance }.cast(),
            space,
        ))
    }

    /// For the patches that were stored last.
    fn add_shading_normals(&mut self, patches: &[Patch]) -> Result<(), Error> {
        let indexed = (self.patches.len() - patches.len()..).zip(patches);
        for (index, patch) in indexed.filter(|(_, patch)| patch.shading.is_given()) {
            while self.patch_normals.len() < index {
                self.patch_normals.add(NormalNet::NONE, "patches")?;
            }
            self.patch_normals.add(patch.shading, "patches")?;
        }
        Ok(())
    }

    fn add_mesh(
        &mut self,
        triangles: impl Iterator<Item = Triangle> + Clone,
    ) -> Result<Placed, Error> {
        let (origin, reach) = extent(triangles.clone().map(|triangle| triangle.bounds()))?;
        let (space, is_closed) =
            (unit_space(origin, reach), Triangle::are_closed(triangles.clone(), origin));
        let has_clearance = triangles.clone().any(|triangle| triangle.clearance > 0.0);
        let corners = triangles.clone().flat_map(|triangle| triangle.corners);
        let radius = radius(corners.map(|corner| corner - origin), space.scale);
        let (mut table, length) =
            (Table::new(triangles.clone().count())?, self.vertices.as_slice().len());
        let records = triangles.map(|triangle| {
            let facet @ Facet { corners, normals, facing, clearance } =
                Facet::<S>::new(&triangle, origin, space.scale);
            let [a, b, c] = [0, 1, 2].map(|i| {
                let vertex = &[corners[i], normals[i]][..1 + usize::from(clearance.positive())];
                self.vertices.find_or_add(vertex, &mut table)
            });
            Ok((TriangleRecord { corners: [a?, b?, c?], facing, clearance }, facet.bounds()))
        });
        let runs =
            Runs { first: self.triangles.len() as u32, most: cull::triangles_in_a_leaf::<S>() };
        let lists = (&mut self.triangles, &mut self.triangle_nodes);
        let root = store(records, "triangles", lists, K::PerTriangle::default(), Some(runs))
            .inspect_err(|_| self.vertices.cut_to(length))?;
        let wide_root = wide_root((&self.triangle_nodes, &root), &mut self.wide_nodes);
        let (pieces, outbound) = (Pieces::Triangles, radius);
        Ok((
            Body { pieces, root, wide_root, radius, outbound, is_closed, has_clearance }.cast(),
            space,
        ))
    }

    fn add_free_forms(&mut self, patches: &[FreeForm]) -> Result<Placed, Error> {
        require(S::IS_DOUBLE, "a scene with free-form patches", "in f64")?;
        let (origin, reach) = extent(patches.iter().map(|patch| Ok(patch.bounds())))?;
        let space = unit_space(origin, reach);
        let records = patches.iter().map(|patch| {
            let record = patch.in_unit_space(origin, space.scale);
            Ok((record, record.bounds().padded(FreeForm::CLEARANCE).cast()))
        });
        let lists = (&mut self.free_forms, &mut self.free_form_nodes);
        let root = store(records, "free-form patches", lists, K::PerFreeForm::default(), None)?;
        let corners = patches.iter().flat_map(|patch| patch.bounds().corners());
        let radius = radius(corners.map(|corner| corner - origin), space.scale);
        let (pieces, wide_root, outbound) = (Pieces::FreeForms, NO_NODE, radius);
        let (is_closed, has_clearance) = (false, false);
        Ok((
            Body { pieces, root, wide_root, radius, outbound, is_closed, has_clearance }.cast(),
            space,
        ))
    }
}

/// The radius in unit space of a ball that holds some offsets from its origin, with room for rounding.
fn radius<S: Scalar>(offsets: impl Iterator<Item = Vector<f64, 3>>, unit: f64) -> S {
    let farthest = offsets.map(|offset| (offset / unit).length()).fold(0.0, f64::max);
    S::from_f64(farthest + 1.0 / 1024.0)
}

/// The middle of some boxes, and how far they reach from it along any axis.
fn extent(
    mut boxes: impl Iterator<Item = Result<Bounds<f64, 3>, Error>>,
) -> Result<(Vector<f64, 3>, f64), Error> {
    let first = boxes.next().ok_or(EMPTY)??;
    let all = boxes.try_fold(first, |all, next| next.map(|next| all.union(&next)))?;
    let reach = 0.5 * all.size().reach();
    let is_sized = (f64::MIN_POSITIVE..1e150).contains(&reach) && all.center().is_finite();
    require(is_sized, "a body", "larger than a point, and of a finite size")?;
    Ok((all.center(), reach))
}

/// Adds records and a hierarchy over their boxes, or else leaves both lists as they were.
fn store<S: Scalar, T>(
    mut new: impl Iterator<Item = Result<(T, Bounds<S, 3>), Error>>,
    what: &'static str,
    (records, nodes): (&mut impl List<T>, &mut impl List<Node<S, 3>>),
    mut items: impl List<Item<S, 3>>,
    runs: Option<Runs>,
) -> Result<Branch<S, 3>, Error> {
    let lengths = (records.len(), nodes.len());
    let added = new.try_for_each(|piece| {
        let (record, bounds) = piece?;
        items.add((records.add(record, what)?, bounds), what).map(drop)
    });
    let build = |()| match runs {
        None => build_hierarchy(&mut items, nodes)?.ok_or(EMPTY),
        Some(runs) => {
            let root = build_in_runs(&mut items, runs, nodes)?;
            put_in_order(records, &mut items);
            Ok(root)
        }
    };
    added.and_then(build).inspect_err(|_| {
        records.cut_to(lengths.0);
        nodes.cut_to(lengths.1);
    })
}

/// Puts the last records in the order of the items that name them, by following each cycle of moves.
fn put_in_order<S, T>(records: &mut [T], items: &mut [Item<S, 3>]) {
    let first = records.len() - items.len();
    for start in first..records.len() {
        let mut place = start;
        loop {
            let source = core::mem::replace(&mut items[place - first].0, place as u32) as usize;
            if source == start {
                break;
            }
            records.swap(place, source);
            place = source;
        }
    }
}

/// Adds a wide hierarchy if it would be of use and there is room, and returns the index of its root.
fn wide_root<S: Scalar>(
    tree @ (_, root): (&[Node<S, 3>], &Branch<S, 3>),
    wide_nodes: &mut impl List<WideNode<S>>,
) -> u32 {
    if cull::has_simd::<S>() && !root.link.is_item() {
        widen(tree, wide_nodes).unwrap_or(NO_NODE)
    } else {
        NO_NODE
    }
}
