//! The time and memory that reading, translating and writing an ontology may take.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};

use horned_owl::visitor::immutable::{Visit, Walk};
use uniterp_syntax::Deadline;

use crate::Error;
use crate::model::{Annotation, Expression, Individual, Iri, Item, Literal, Range, Text};

/// The clock is read after this many steps.
const STEPS_PER_LOOK: u32 = 16;

/// The time and memory that reading, translating or writing an ontology may take.
///
/// Memory is counted by the estimated size of the text, the axioms and what is made of them.
///
/// ```
/// use uniterp_ontology::{Error, Limits, Ontology};
/// use uniterp_syntax::Deadline;
///
/// let text = b"Ontology(SubClassOf(<urn:a> <urn:b>))";
/// let read = |bytes| Ontology::read_within(text, &[], &Limits::new(Deadline::never(), bytes));
/// assert!(read(100_000).is_ok() && matches!(read(100), Err(Error::MemoryLimit { .. })));
/// ```
#[derive(Clone, Debug)]
pub struct Limits {
    deadline: Deadline,
    max_memory: u64,
    gauge: Option<Gauge>,
}

/// Tells another thread how far the reading of a file has come. A clone is the same gauge.
///
/// ```
/// use uniterp_ontology::{Gauge, Limits, Ontology};
///
/// let gauge = Gauge::default();
/// Ontology::read_within(b"Ontology()", &[], &Limits::none().watched_by(gauge.clone()))?;
/// assert_eq!(gauge.percent(), 100);
/// # Ok::<(), uniterp_ontology::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Gauge(Arc<AtomicU8>);

impl Gauge {
    /// The share of the work that is done, from 0 to 100.
    pub fn percent(&self) -> u8 {
        self.0.load(Ordering::Relaxed)
    }
}

impl Limits {
    /// Work stops with an error at the `deadline`, or once it needs more than `max_memory` bytes.
    pub fn new(deadline: Deadline, max_memory: u64) -> Self {
        Self { deadline, max_memory, gauge: None }
    }

    /// These limits, with a `gauge` that reading keeps up to date.
    pub fn watched_by(self, gauge: Gauge) -> Self {
        Self { gauge: Some(gauge), ..self }
    }

    /// No limits.
    pub fn none() -> Self {
        Self::new(Deadline::never(), u64::MAX)
    }

    /// A meter for one piece of work, which starts with the `held` bytes that are in use already.
    pub(crate) fn meter(&self, held: u64) -> Meter {
        Meter { limits: self.clone(), kept: held.into(), passing: 0.into(), steps: 0.into() }
    }
}

/// Counts the memory of one piece of work, and looks at the clock now and then.
pub struct Meter {
    limits: Limits,
    kept: Cell<u64>,
    passing: Cell<u64>,
    steps: Cell<u32>,
}

impl Meter {
    /// Counts `bytes` that stay in use until the work ends.
    pub fn keep(&self, bytes: usize) -> Result<(), Error> {
        self.kept.set(self.kept.get().saturating_add(bytes as u64));
        self.step()
    }

    /// Counts `bytes` that are in use until the next [`release`](Self::release).
    pub fn borrow(&self, bytes: usize) -> Result<(), Error> {
        self.passing.set(self.passing.get().saturating_add(bytes as u64));
        self.step()
    }

    /// Fails if there is no room for `bytes` more, which are needed only for a moment.
    pub fn allow(&self, bytes: usize) -> Result<(), Error> {
        let passing = self.passing.get();
        self.borrow(bytes).map(|()| self.passing.set(passing))
    }

    pub fn release(&self) {
        self.passing.set(0);
    }

    /// Notes that `done` of `total` parts are done, in a stage that spans these `percents` of the work.
    pub fn reach(&self, percents: std::ops::Range<u8>, done: usize, total: usize) {
        if let Some(Gauge(percent)) = &self.limits.gauge {
            let share = percents.len() as u64 * done.min(total) as u64 / total.max(1) as u64;
            percent.store(percents.start + share as u8, Ordering::Relaxed);
        }
    }

    /// Fails if a limit has been reached.
    pub fn step(&self) -> Result<(), Error> {
        let Limits { deadline, max_memory, .. } = &self.limits;
        if self.kept.get().saturating_add(self.passing.get()) > *max_memory {
            return Err(Error::MemoryLimit { bytes: *max_memory });
        }
        let steps = self.steps.replace(self.steps.get().wrapping_add(1));
        if steps.is_multiple_of(STEPS_PER_LOOK) && deadline.check().is_err() {
            return Err(Error::Timeout);
        }
        Ok(())
    }
}

/// The estimated bytes that `item` takes. IRIs are shared, and count only as pointers.
pub fn weight(item: &Item) -> usize {
    item.visited_by(Weight(size_of::<Item>() + size_of_val(&*item.ann))).0
}

pub fn weight_of_class(class: &Expression) -> usize {
    let mut walk = Walk::new(Weight(0));
    walk.class_expression(class);
    walk.into_visit().0
}

pub fn literal_weight(literal: &Literal) -> usize {
    let tag = if let Literal::Language { lang, .. } = literal { lang.len() } else { 0 };
    size_of_val(literal) + literal.literal().len() + tag
}

struct Weight(usize);

impl Visit<Text> for Weight {
    fn visit_annotation(&mut self, annotation: &Annotation) {
        // A B-tree's node has room for eleven, however few it holds.
        self.0 += annotation.ann.len().div_ceil(8) * 11 * size_of::<Annotation>();
    }

    fn visit_class_expression(&mut self, _: &Expression) {
        self.0 += size_of::<Expression>();
    }

    fn visit_data_range(&mut self, _: &Range) {
        self.0 += size_of::<Range>();
    }

    fn visit_individual(&mut self, individual: &Individual) {
        self.0 += size_of_val(individual);
    }

    fn visit_iri(&mut self, iri: &Iri) {
        self.0 += size_of_val(iri);
    }

    fn visit_literal(&mut self, literal: &Literal) {
        // The literal itself lies within what has it, and only its text apart.
        self.0 += literal_weight(literal) - size_of_val(literal) / 2;
    }
}
