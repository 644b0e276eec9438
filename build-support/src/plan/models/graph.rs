//! Graph algorithms. A node is an index, and `edges[node]` lists its targets.
//!
//! Nothing here recurses, since a spec can be a long chain.

/// The number of each node's strongly connected component, by Tarjan's algorithm.
///
/// Two nodes share a number if each can reach the other. A node's number is never less than that of a node that it reaches.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let count = edges.len();
    let (mut order, mut low, mut component) = (vec![NONE; count], vec![0; count], vec![NONE; count]);
    let (mut visited, mut found) = (0, 0);
    let mut open: Vec<usize> = Vec::new();
    for root in 0..count {
        // Each entry is a node, and the position of the next edge to follow from it.
        let mut path: Vec<(usize, usize)> = if order[root] == NONE { vec![(root, 0)] } else { Vec::new() };
        while let Some((node, next)) = path.pop() {
            if next == 0 {
                (order[node], low[node]) = (visited, visited);
                visited += 1;
                open.push(node);
            }
            if let Some(&target) = edges[node].get(next) {
                path.push((node, next + 1));
                if order[target] == NONE {
                    path.push((target, 0));
                } else if component[target] == NONE {
                    low[node] = low[node].min(order[target]);
                }
                continue;
            }
            if low[node] == order[node] {
                while let Some(member) = open.pop_if(|member| order[*member] >= order[node]) {
                    component[member] = found;
                }
                found += 1;
            } else if let Some(&(parent, _)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
    component
}

/// For each node, whether it can reach itself.
pub(super) fn cyclic(edges: &[Vec<usize>]) -> Vec<bool> {
    let component = components(edges);
    edges
        .iter()
        .enumerate()
        .map(|(node, targets)| targets.iter().any(|target| component[*target] == component[node]))
        .collect()
}

/// The nodes, each after those that it reaches. Within a cycle they keep their order.
pub(super) fn leaves_first(edges: &[Vec<usize>]) -> Vec<usize> {
    let component = components(edges);
    let mut nodes: Vec<usize> = (0..edges.len()).collect();
    nodes.sort_by_key(|node| component[*node]);
    nodes
}

/// For each node, whether one of `starts` reaches it.
pub(super) fn reached(edges: &[Vec<usize>], starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; edges.len()];
    let mut queue: Vec<usize> = starts.into_iter().collect();
    while let Some(node) = queue.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            queue.extend(&edges[node]);
        }
    }
    reached
}

/// For each node, whether it reaches one that `is_goal`.
pub(super) fn reaching(edges: &[Vec<usize>], is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (node, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|target| reversed[*target].push(node));
    }
    reached(&reversed, (0..edges.len()).filter(|node| is_goal(*node)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_cycles_and_an_order() {
        let edges = [vec![1], vec![2, 4], vec![1, 3], vec![], vec![4]];
        assert_eq!(cyclic(&edges), [false, true, true, false, true]);
        assert_eq!(leaves_first(&edges), [3, 4, 1, 2, 0]);
        assert_eq!(reaching(&edges, |node| node == 3), [true, true, true, true, false]);
    }

    #[test]
    fn a_long_chain_does_not_overflow() {
        let edges: Vec<Vec<usize>> = (0..200_000).map(|node| vec![(node + 1) % 200_000]).collect();
        assert!(cyclic(&edges).into_iter().all(|is_cyclic| is_cyclic));
    }
}
