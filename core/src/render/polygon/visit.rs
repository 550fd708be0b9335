//! Finds the objects and the sheets whose boxes pass a test.

use super::Projective;
use super::sheet::{Face, Sheet};
use crate::algebra::{Matrix, Vector};
use crate::number::{Float, Scalar, is_double};
use crate::scene::Records;
use crate::scene::hierarchy::{Branch, Link, MAX_DEPTH, Node};
use crate::scene::object::{Form, Object, Pieces};
use crate::shape::Bounds;

/// Hands `visit` each item, with its box, if that box and those above it pass the test.
pub fn items<S>(
    nodes: &[Node<S, 3>],
    root: &Branch<S, 3>,
    passes: impl Fn(&Bounds<S, 3>) -> bool,
    mut visit: impl FnMut(usize, &Bounds<S, 3>),
) {
    let mut stack = heapless::Vec::<Link, { MAX_DEPTH + 1 }>::new();
    let mut branches = core::slice::from_ref(root);
    loop {
        for Branch { bounds, link } in branches.iter().filter(|branch| passes(&branch.bounds)) {
            if link.is_item() {
                visit(link.index(), bounds);
            } else {
                let fits = stack.push(*link).is_ok();
                debug_assert!(fits, "the builder bounds the depth");
            }
        }
        let Some(node) = stack.pop().and_then(|link| nodes.get(link.index())) else { return };
        branches = node;
    }
}

impl<'a, S: Scalar, const N: usize> Records<'a, S, N> {
    /// The hierarchies over one kind of piece.
    pub fn nodes_over(&self, pieces: Pieces) -> &'a [Node<S, 3>] {
        match pieces {
            Pieces::Patches => self.patch_nodes,
            Pieces::Triangles => self.triangle_nodes,
            Pieces::FreeForms => self.free_form_nodes,
        }
    }
}

impl<S: Float> Records<'_, S, 3> {
    /// Hands `visit` each sheet of a form whose box, in unit space, passes the test.
    pub fn sheets<'a>(
        &'a self,
        form: &Form<S, 3>,
        passes: impl Fn(&Bounds<S, 3>) -> bool,
        mut visit: impl FnMut(Sheet<'a, S>),
    ) {
        let faces = (0..6).map(Face);
        let passing = |sheet: &Sheet<'_, S>| passes(&sheet.face_bounds());
        match form {
            Form::Ball => faces.map(Sheet::Ball).filter(passing).for_each(visit),
            Form::Box(half) => {
                faces.map(|face| Sheet::Box(face, *half)).filter(passing).for_each(visit)
            }
            Form::Simplex => visit(Sheet::Triangle),
            Form::Body(body) => {
                items(self.nodes_over(body.pieces), &body.root, passes, |index, _| {
                    let sheet = match body.pieces {
                        Pieces::Patches => self.patches.get(index).map(Sheet::of_patch),
                        Pieces::Triangles => self.triangles.get(index).map(Sheet::Facet),
                        Pieces::FreeForms if is_double::<S>() => {
                            self.free_forms.get(index).map(Sheet::FreeForm)
                        }
                        Pieces::FreeForms => None,
                    };
                    sheet.into_iter().for_each(&mut visit);
                })
            }
        }
    }
}

impl<S: Float> Object<S, 3> {
    /// From its unit space to the world, with `origin` taken for the world's.
    pub fn world_from_local(&self, origin: Vector<S, 3>) -> Projective<S> {
        let linear: Matrix<S, 3> = self.placement.local_from_world.inverse_by_cofactors();
        Projective::affine(&linear.scaled(self.placement.scale), self.placement.center - origin)
    }
}
