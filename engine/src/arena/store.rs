//! The table of formulas, and what it records about each.

use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use uniterp_syntax::Logic;

use super::{Id, Ids, Kind, Occurrences, Var};
use crate::frames::Frames;

/// The stack that a recursion on a formula takes for each operator.
const LEVEL_BYTES: usize = 1000;

/// See [`Arena::rank`]. It starts with the formula's first variable.
pub type Rank = (Var, u32, u64, bool);

pub type ConcurrentMap<K, V> = DashMap<K, V, FxBuildHasher>;

/// A map with few shards when only one thread will use it, since most jobs are tiny.
pub fn concurrent_map<K: Eq + std::hash::Hash, V>(parallel: bool) -> ConcurrentMap<K, V> {
    DashMap::with_hasher_and_shard_amount(FxBuildHasher, if parallel { 64 } else { 2 })
}

pub struct Arena {
    pub logic: Logic,
    pub frames: Frames,
    nodes: boxcar::Vec<Node>,
    by_hash: ConcurrentMap<u64, Id>,
    bytes: AtomicUsize,
    /// That of the highest formula.
    height: AtomicU32,
}

impl Arena {
    pub fn new(logic: Logic, parallel: bool) -> Self {
        let (nodes, by_hash) = (boxcar::Vec::new(), concurrent_map(parallel));
        let arena = Self {
            logic,
            frames: Frames::of(logic),
            nodes,
            by_hash,
            bytes: AtomicUsize::new(0),
            height: AtomicU32::new(0),
        };
        let first = [Kind::True, Kind::Var(Var::PIVOT)].map(|kind| arena.intern(kind));
        debug_assert_eq!(first, [Id::TRUE, Id::PIVOT]);
        arena
    }

    pub fn is_classical(&self) -> bool {
        !self.frames.ordered
    }

    /// Stores `kind` as it is. In K and GL it must be the positive one of a dual pair.
    pub fn intern(&self, kind: Kind) -> Id {
        let hash = Node::hash(self, &kind);
        let mut slot = hash;
        loop {
            match self.by_hash.entry(slot) {
                dashmap::Entry::Occupied(entry) if *self.kind(*entry.get()) == kind => {
                    return *entry.get();
                }
                dashmap::Entry::Occupied(_) => slot = slot.wrapping_add(1),
                dashmap::Entry::Vacant(entry) => {
                    let node = Node::new(self, kind, hash);
                    self.bytes.fetch_add(node.bytes(), Ordering::Relaxed);
                    if node.height > self.height.load(Ordering::Relaxed) {
                        self.height.fetch_max(node.height, Ordering::Relaxed);
                    }
                    return *entry.insert(Id::of_index(self.nodes.push(node)));
                }
            }
        }
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn kind(&self, id: Id) -> &Kind {
        &self.node(id).kinds[id.side()]
    }

    /// The size of the formula as it will be printed; saturates.
    pub fn size(&self, id: Id) -> u64 {
        self.node(id).sizes[id.side()].into()
    }

    /// Where the variable being removed occurs.
    pub fn pivot(&self, id: Id) -> Occurrences {
        let occurrences = self.node(id).pivot;
        if id.is_negated() { occurrences.negated() } else { occurrences }
    }

    pub fn has_pivot(&self, id: Id) -> bool {
        self.node(id).pivot.depths() != 0
    }

    /// Whether `var` lies between the first and the last variable of the formula.
    pub fn may_have(&self, id: Id, var: Var) -> bool {
        let node = self.node(id);
        node.first_var <= var && var <= node.last_var
    }

    /// The highest number of a selector in the formula.
    pub fn last_selector(&self, id: Id) -> Option<usize> {
        self.node(id).last_var.as_selector()
    }

    /// An order that depends on structure alone; ids depend on how threads were scheduled.
    /// A formula and its negation are neighbours in it.
    pub fn rank(&self, id: Id) -> Rank {
        let node = self.node(id);
        (node.first_var, node.sizes[0], node.hash, id.is_negated())
    }

    /// Sorts by [`rank`](Self::rank) and removes repeats.
    pub fn sort(&self, ids: &mut Ids) {
        ids.sort_unstable_by_key(|&id| self.rank(id));
        ids.dedup();
    }

    pub fn node_count(&self) -> usize {
        self.nodes.count()
    }

    /// The formulas, and the stack that a walk down the highest of them takes.
    pub fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed)
            + LEVEL_BYTES * self.height.load(Ordering::Relaxed) as usize
    }
}

struct Node {
    /// The formula and, in K and GL, its negation.
    kinds: [Kind; 2],
    sizes: [u32; 2],
    hash: u64,
    /// The number of operators on its longest branch.
    height: u32,
    first_var: Var,
    last_var: Var,
    pivot: Occurrences,
}

impl Node {
    /// A hash of the structure, the same in every run.
    fn hash(arena: &Arena, kind: &Kind) -> u64 {
        fn mix(state: u64, word: u64) -> u64 {
            let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
            ((product >> 64) as u64 ^ product as u64).wrapping_add(state.rotate_left(29))
        }
        let add = |state, id: &Id| mix(state, arena.node(*id).hash.wrapping_add(id.side() as u64));
        let seed = |tag: u64, label: u32| mix(tag << 40 | 0x51ed_270b, label.into());
        match kind {
            Kind::True | Kind::False => seed(1, 0),
            Kind::Var(var) | Kind::NotVar(var) => seed(2, var.0),
            Kind::And(parts) => parts.iter().fold(seed(3, 0), add),
            Kind::Or(parts) => parts.iter().fold(seed(4, 0), add),
            Kind::Implies(a, b) => add(add(seed(5, 0), a), b),
            Kind::Box(agent, body) | Kind::Diamond(agent, body) => add(seed(6, agent.0), body),
        }
    }

    fn new(arena: &Arena, kind: Kind, hash: u64) -> Self {
        let operands = kind.operands();
        let (mut first_var, mut last_var) = (Var(u32::MAX), Var::PIVOT);
        let (mut pivot, mut height) = (Occurrences::default(), 0);
        for &operand in &operands {
            first_var = first_var.min(arena.node(operand).first_var);
            last_var = last_var.max(arena.node(operand).last_var);
            height = height.max(arena.node(operand).height + 1);
            pivot = pivot.union(arena.pivot(operand));
        }
        match kind {
            Kind::Var(var) => {
                (first_var, last_var, pivot.positive) = (var, var, (var == Var::PIVOT).into())
            }
            Kind::Box(..) => pivot = pivot.boxed(),
            Kind::Implies(a, b) => pivot = arena.pivot(a).negated().union(arena.pivot(b)),
            _ => {}
        }
        let dual = match &kind {
            _ if !arena.is_classical() => Kind::False,
            Kind::Var(var) => Kind::NotVar(*var),
            Kind::And(parts) => Kind::Or(parts.iter().map(|part| part.flipped()).collect()),
            Kind::Box(agent, body) => Kind::Diamond(*agent, body.flipped()),
            _ => Kind::False,
        };
        let sizes =
            [&kind, &dual].map(|kind| printed_size(arena, kind).min(u32::MAX.into()) as u32);
        Self { kinds: [kind, dual], sizes, hash, height, first_var, last_var, pivot }
    }

    /// What the node costs, with its share of the hash table.
    fn bytes(&self) -> usize {
        let spilled = |kind: &Kind| match kind {
            Kind::And(parts) | Kind::Or(parts) if parts.spilled() => parts.capacity() * 4,
            _ => 0,
        };
        size_of::<Self>() + 40 + spilled(&self.kinds[0]) + spilled(&self.kinds[1])
    }
}

/// The size of the text that export chooses, which places negations as cheaply as possible.
fn printed_size(arena: &Arena, kind: &Kind) -> u64 {
    match kind {
        Kind::True | Kind::False | Kind::Var(_) => 1,
        Kind::NotVar(_) => 2,
        Kind::Box(_, body) | Kind::Diamond(_, body) | Kind::Implies(body, Id::FALSE) => {
            1 + arena.size(*body)
        }
        Kind::Implies(a, b) => 1 + arena.size(*a) + arena.size(*b),
        Kind::And(parts) | Kind::Or(parts) => {
            let negated = parts.iter().filter(|&&part| arena.is_shorter_negated(part)).count();
            // A conjunction gathers these under one `~`; a disjunction moves them before a `->`.
            let needs_not =
                if matches!(kind, Kind::And(_)) { negated > 0 } else { negated == parts.len() };
            let total: u64 = parts.iter().map(|&part| arena.size(part) + 1).sum();
            total - 1 - negated as u64 + u64::from(needs_not)
        }
    }
}
