//! The table of formulas, and what it records about each.

use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use uniterp_syntax::Logic;

use super::leaves::Leaves;
use super::{Agent, Id, Ids, Kind, Occurrences, Var};
use crate::frames::Frames;

/// The bytes of stack that a recursion on a formula takes for each level.
const LEVEL_BYTES: usize = 1000;
/// The bytes that a node takes, with its share of the hash table.
const NODE_BYTES: usize = size_of::<Node>() + 40;

/// The number of slots in [`Arena::near`].
const NEAR: usize = 256;

/// The key by which formulas are sorted; see [`Arena::rank`]. It starts with the formula's first
/// variable.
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
    /// A small table that needs no lock, used on one thread. Each slot has the first formula that
    /// hashed to it: half of its hash, and its index plus one. It holds nearly all formulas of a
    /// small job.
    near: Box<[AtomicU64]>,
    /// The formulas that are not in [`near`](Self::near), by their hash.
    by_hash: ConcurrentMap<u64, Id>,
    /// The bytes taken by lists of operands that are too long to be stored within their node.
    spilled_bytes: AtomicUsize,
    /// The greatest height of a stored formula.
    height: AtomicU32,
}

impl Arena {
    /// An empty arena for `logic`. Unless it is `parallel`, only one thread at a time may add to
    /// it.
    pub fn new(logic: Logic, parallel: bool) -> Self {
        let arena = Self {
            logic,
            frames: Frames::of(logic),
            nodes: boxcar::Vec::new(),
            near: (0..if parallel { 0 } else { NEAR }).map(|_| AtomicU64::new(0)).collect(),
            by_hash: concurrent_map(parallel),
            spilled_bytes: AtomicUsize::new(0),
            height: AtomicU32::new(0),
        };
        let first = [Kind::True, Kind::Var(Var::PIVOT)].map(|kind| arena.intern(kind));
        debug_assert_eq!(first, [Id::TRUE, Id::PIVOT]);
        arena
    }

    pub fn is_classical(&self) -> bool {
        !self.frames.ordered
    }

    /// The frames of `agent`'s boxes.
    pub fn frames_of(&self, agent: Agent) -> Frames {
        if agent.is_plain() { Frames::of(Logic::K) } else { self.frames }
    }

    /// Stores `kind` as it is. In a classical logic a formula is stored with its negation, and
    /// `kind` must be the positive one of the two.
    pub fn intern(&self, kind: Kind) -> Id {
        let hash = Node::hash(self, &kind);
        if let Some(place) = self.near.get(hash as usize % NEAR) {
            let (tag, stored) = (hash >> 32 << 32, place.load(Ordering::Relaxed));
            if stored == 0 {
                let id = self.push(kind, hash);
                place.store(tag | (id.index() as u64 + 1), Ordering::Relaxed);
                return id;
            }
            let id = Id::of_index(stored as u32 as usize - 1);
            if stored >> 32 << 32 == tag && *self.kind(id) == kind {
                return id;
            }
        }
        let mut slot = hash;
        loop {
            match self.by_hash.entry(slot) {
                dashmap::Entry::Occupied(entry) if *self.kind(*entry.get()) == kind => {
                    return *entry.get();
                }
                dashmap::Entry::Occupied(_) => slot = slot.wrapping_add(1),
                dashmap::Entry::Vacant(entry) => return *entry.insert(self.push(kind, hash)),
            }
        }
    }

    fn push(&self, kind: Kind, hash: u64) -> Id {
        let node = Node::new(self, kind, hash);
        if node.spilled_bytes() > 0 {
            self.spilled_bytes.fetch_add(node.spilled_bytes(), Ordering::Relaxed);
        }
        if node.height > self.height.load(Ordering::Relaxed) {
            self.height.fetch_max(node.height, Ordering::Relaxed);
        }
        Id::of_index(self.nodes.push(node))
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn kind(&self, id: Id) -> &Kind {
        &self.node(id).kinds[id.side()]
    }

    /// The size of the formula as it will be printed, up to `u64::MAX`.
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

    /// Whether the formula may have `var`, as far as the numbers of its first and last variable
    /// tell.
    pub fn may_have(&self, id: Id, var: Var) -> bool {
        let node = self.node(id);
        node.first_var <= var && var <= node.last_var
    }

    pub fn leaves(&self, id: Id) -> Leaves {
        self.node(id).leaves
    }

    /// The highest number of a selector, one of the engine's own variables, in the formula.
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
        match ids[..] {
            [] | [_] => return,
            [a, b] if self.rank(a) > self.rank(b) => ids.swap(0, 1),
            [_, _] => {}
            _ => {
                let mut ranked: SmallVec<[(Rank, Id); 8]> =
                    ids.iter().map(|&id| (self.rank(id), id)).collect();
                ranked.sort_unstable_by_key(|&(rank, _)| rank);
                ids.iter_mut().zip(ranked).for_each(|(id, (_, next))| *id = next);
            }
        }
        ids.dedup();
    }

    pub fn node_count(&self) -> usize {
        self.nodes.count()
    }

    /// The bytes that the formulas take, with the stack for a walk down the highest of them.
    pub fn bytes(&self) -> usize {
        NODE_BYTES * self.node_count()
            + self.spilled_bytes.load(Ordering::Relaxed)
            + LEVEL_BYTES * self.height.load(Ordering::Relaxed) as usize
    }
}

struct Node {
    /// The formula and, in a classical logic, its negation.
    kinds: [Kind; 2],
    sizes: [u32; 2],
    hash: u64,
    /// The number of operators on the formula's longest branch.
    height: u32,
    first_var: Var,
    last_var: Var,
    pivot: Occurrences,
    leaves: Leaves,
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
        let classical = arena.is_classical();
        let (mut first_var, mut last_var) = (Var(u32::MAX), Var::PIVOT);
        let (mut pivot, mut height, mut leaves) = (Occurrences::default(), 0, Leaves::default());
        // For the operands as they are, and negated: their sizes, and how many a `~` would shorten.
        let (mut totals, mut shorter) = ([0_u64; 2], [0_u64; 2]);
        let operands = kind.operands();
        for &operand in &operands {
            let node = arena.node(operand);
            (first_var, last_var) = (first_var.min(node.first_var), last_var.max(node.last_var));
            (height, leaves) = (height.max(node.height + 1), leaves.beside(node.leaves));
            pivot =
                pivot.union(if operand.is_negated() { node.pivot.negated() } else { node.pivot });
            let sizes = [operand, operand.flipped()].map(|id| u64::from(node.sizes[id.side()]));
            for side in 0..2 {
                totals[side] += sizes[side];
                shorter[side] += u64::from(classical && sizes[1 - side] < sizes[side]);
            }
        }
        // The sizes are those of the text that export chooses. A conjunction gathers the operands that
        // are shorter negated under one `~`, and a disjunction moves them before a `->`.
        let count = operands.len() as u64;
        let joined = |side: usize, needs_not: bool| {
            totals[side] + count - 1 - shorter[side] + u64::from(needs_not)
        };
        let (dual, sizes) = match kind {
            Kind::Var(var) => {
                (first_var, last_var, pivot.positive) = (var, var, (var == Var::PIVOT).into());
                (Kind::NotVar(var), [1, 2])
            }
            Kind::And(_) | Kind::Or(_) if !classical => (Kind::False, [joined(0, false), 1]),
            Kind::And(_) => {
                let sizes = [joined(0, shorter[0] > 0), joined(1, shorter[1] == count)];
                (Kind::Or(operands.into_iter().map(Id::flipped).collect()), sizes)
            }
            Kind::Box(agent, body) => {
                pivot = pivot.boxed();
                (Kind::Diamond(agent, body.flipped()), totals.map(|total| total + 1))
            }
            Kind::Implies(a, b) => {
                pivot = arena.pivot(a).negated().union(arena.pivot(b));
                (Kind::False, [totals[0] + u64::from(b != Id::FALSE), 1])
            }
            _ => (Kind::False, [1, 1]),
        };
        let leaves = match kind {
            Kind::True => Leaves::CONSTANT,
            Kind::Var(var) => Leaves::of(var),
            Kind::Implies(negated, Id::FALSE) => arena.leaves(negated).beside(Leaves::FRAME),
            Kind::Box(..) if arena.frames.transitive || arena.frames.clustered => {
                leaves.beside(Leaves::FRAME)
            }
            _ => leaves,
        };
        let (dual, sizes) = if classical { (dual, sizes) } else { (Kind::False, [sizes[0], 1]) };
        let sizes = sizes.map(|size| size.min(u32::MAX.into()) as u32);
        Self { kinds: [kind, dual], sizes, hash, height, first_var, last_var, pivot, leaves }
    }

    fn spilled_bytes(&self) -> usize {
        let spilled = |kind: &Kind| match kind {
            Kind::And(parts) | Kind::Or(parts) if parts.spilled() => parts.capacity() * 4,
            _ => 0,
        };
        spilled(&self.kinds[0]) + spilled(&self.kinds[1])
    }
}
