//! Meshes as the shader reads them fastest: with no vertices to look up, and one triangle in a leaf.

use raystrip_core::Bounds;
use raystrip_core::internal::{Branch, Facet, Link, Node, Records};

/// Each triangle and node keeps its index, and more nodes follow.
pub fn spread_out<const N: usize>(
    scene: &Records<'_, f32, N>,
) -> (Vec<Facet<f32>>, Vec<Node<f32, 3>>) {
    let facets = Vec::from_iter(scene.triangles.iter().filter_map(|it| it.facet(scene.vertices)));
    let mut nodes = scene.triangle_nodes.to_vec();
    for (index, side) in (0..nodes.len()).flat_map(|index| [(index, 0), (index, 1)]) {
        let Branch { bounds, link } = nodes[index][side];
        let Some(in_leaf) = facets.get(link.items()).filter(|_| link.is_item()) else { continue };
        let mut leaves = Vec::from_iter(link.items().zip(in_leaf).map(|(item, facet)| Branch {
            bounds: facet.bounds(),
            link: Link::to_items(item as u32, 1),
        }));
        nodes[index][side].link = halved(&mut leaves, &bounds, &mut nodes).link;
    }
    (facets, nodes)
}

/// Joins a few leaves within some bounds. The builder has left room for the levels that halving takes.
fn halved(
    leaves: &mut [Branch<f32, 3>],
    around: &Bounds<f32, 3>,
    nodes: &mut Vec<Node<f32, 3>>,
) -> Branch<f32, 3> {
    if let [leaf] = leaves {
        return *leaf;
    }
    let size = around.size();
    let axis = (0..3).max_by(|&a, &b| size[a].total_cmp(&size[b])).unwrap_or(0);
    leaves.sort_unstable_by(|a, b| a.bounds.center()[axis].total_cmp(&b.bounds.center()[axis]));
    let (low, high) = leaves.split_at_mut(leaves.len() / 2);
    let node = [halved(low, around, nodes), halved(high, around, nodes)];
    nodes.push(node);
    Branch { bounds: node[0].bounds.union(&node[1].bounds), link: Link(nodes.len() as u32 - 1) }
}
