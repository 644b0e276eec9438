//! Compiles a pattern into a program for the runtime's backtracking engine.
//!
//! `(?!a)(b|c)` becomes the steps below. A step that points forward is reserved first, and filled in once its target is known.
//!
//! | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 |
//! |---|---|---|---|---|---|---|---|
//! | `Look`, negated, exit 3 | `Run` of `a` | `Done` | `Fork` to 6 | `Run` of `b` | `Jump` to 7 | `Run` of `c` | `Done` |

use std::collections::BTreeMap;

use specbake::__private::PatternStep;

use super::tree::Node;

/// A `PatternStep` that owns its ranges.
#[derive(Debug, Clone)]
pub(crate) enum Step {
    Run(Vec<(u32, u32)>, u32, u32),
    Other(PatternStep),
}

pub(super) fn compile(tree: &Node) -> Vec<Step> {
    let mut program = Program::default();
    // Only a group that is referred to needs registers, for its start and its end.
    tree.walk(&mut |node| {
        if let Node::Reference { group, .. } = node
            && !program.captures.contains_key(group)
        {
            let registers = program.two_registers();
            program.captures.insert(*group, registers);
        }
    });
    program.add(tree, false);
    program.push(PatternStep::Done);
    program.steps
}

#[derive(Default)]
struct Program {
    steps: Vec<Step>,
    registers: u32,
    /// The first register of each group that is referred to.
    captures: BTreeMap<u32, u32>,
}

impl Program {
    fn two_registers(&mut self) -> u32 {
        self.registers += 2;
        self.registers - 2
    }

    fn push(&mut self, step: PatternStep) -> u32 {
        self.steps.push(Step::Other(step));
        self.steps.len() as u32 - 1
    }

    /// Holds the place of a step whose target is not known yet.
    fn reserve(&mut self) -> u32 {
        self.push(PatternStep::Done)
    }

    /// Fills a reserved place with a step that points past all steps so far.
    fn fill(&mut self, place: u32, step: impl FnOnce(u32) -> PatternStep) {
        self.steps[place as usize] = Step::Other(step(self.steps.len() as u32));
    }

    /// A look-behind reads `backwards`, from its last part to its first.
    fn add(&mut self, node: &Node, backwards: bool) {
        match *node {
            Node::Set(ref set) => self.steps.push(Step::Run(set.ranges().to_vec(), 1, 1)),
            Node::Sequence(ref nodes) if backwards => nodes.iter().rev().for_each(|node| self.add(node, true)),
            Node::Sequence(ref nodes) => nodes.iter().for_each(|node| self.add(node, false)),
            Node::Either(ref nodes) => self.either(nodes, backwards),
            Node::Repeat { ref node, min, max, greedy } => match &**node {
                Node::Set(set) if greedy => self.steps.push(Step::Run(set.ranges().to_vec(), min, max)),
                body => self.repeat(body, (min, max), greedy, backwards),
            },
            Node::Capture(group, ref node) => {
                let Some(&first) = self.captures.get(&group) else { return self.add(node, backwards) };
                self.push(PatternStep::Save(first + u32::from(backwards)));
                self.add(node, backwards);
                self.push(PatternStep::Save(first + u32::from(!backwards)));
            }
            Node::Reference { group, ignore_case } => {
                _ = self.push(PatternStep::Same(self.captures[&group], ignore_case))
            }
            Node::Start => _ = self.push(PatternStep::Start),
            Node::End => _ = self.push(PatternStep::End),
            Node::Boundary(wanted) => _ = self.push(PatternStep::Boundary(wanted)),
            Node::Look { ref node, behind, negated } => {
                self.apart(node, behind, |exit| PatternStep::Look { behind, negated, exit });
            }
            Node::Atomic(ref node) => self.apart(node, backwards, PatternStep::Atomic),
        }
    }

    /// Adds a part that is matched by a search of its own.
    fn apart(&mut self, node: &Node, backwards: bool, step: impl FnOnce(u32) -> PatternStep) {
        let head = self.reserve();
        self.add(node, backwards);
        self.push(PatternStep::Done);
        self.fill(head, step);
    }

    fn either(&mut self, branches: &[Node], backwards: bool) {
        let Some((last, others)) = branches.split_last() else { return };
        let mut jumps = Vec::new();
        for branch in others {
            let fork = self.reserve();
            self.add(branch, backwards);
            jumps.push(self.reserve());
            self.fill(fork, PatternStep::Fork);
        }
        self.add(last, backwards);
        jumps.into_iter().for_each(|jump| self.fill(jump, PatternStep::Jump));
    }

    /// A repeat of anything but one greedy class. Its registers hold the count of turns, and where this turn began.
    fn repeat(&mut self, body: &Node, (min, max): (u32, u32), greedy: bool, backwards: bool) {
        let count = self.two_registers();
        self.push(PatternStep::Clear(count));
        let head = self.reserve();
        self.push(PatternStep::Save(count + 1));
        // Each turn forgets what the groups inside it captured before.
        body.walk(&mut |node| {
            if let Node::Capture(group, _) = node
                && let Some(&first) = self.captures.get(group)
            {
                self.push(PatternStep::Clear(first));
                self.push(PatternStep::Clear(first + 1));
            }
        });
        self.add(body, backwards);
        self.push(PatternStep::Again(head));
        self.fill(head, |exit| PatternStep::Loop { count, min, max, greedy, exit });
    }
}
