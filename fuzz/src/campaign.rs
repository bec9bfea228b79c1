//! Running many cases in parallel, and shrinking those that fail.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use quickcheck::{Arbitrary, Gen};
use uniterp_syntax::{Deadline, Logic};

use crate::generate::Generator;
use crate::properties::{Notes, Trial};
use crate::{Case, Failure, NoAnswer, Property, Report, Subject, Tally};

/// A campaign stops at this many failures, since most would share a cause.
const MOST_FAILURES: usize = 3;

/// The settings of a campaign. Its cases depend on the seed and the settings, not on the threads.
#[derive(Clone, Debug)]
pub struct Campaign {
    seed: u64,
    /// The logics to test; `None` for those that the subject can be expected to know.
    logics: Option<Vec<Logic>>,
    properties: Vec<Property>,
    cases: u64,
    duration: Duration,
    size: usize,
    generator: Generator,
    jobs: usize,
    timeout: Duration,
    worlds: usize,
    deadline: Deadline,
}

#[derive(Default)]
struct Totals {
    logics: BTreeMap<Logic, Tally>,
    /// The failures, by the number of their case.
    failures: BTreeMap<u64, Failure>,
}

impl Campaign {
    /// 1,000 cases in each logic, of up to about 20 symbols over 4 variables.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            logics: None,
            properties: Vec::new(),
            cases: 1000,
            duration: Duration::MAX,
            size: 20,
            generator: Generator::DEFAULT,
            jobs: 0,
            timeout: Duration::from_secs(5),
            worlds: 12,
            deadline: Deadline::never(),
        }
    }

    /// Tests these logics. Otherwise the engine is tested in all, and another subject in K, GL, IL and iSL.
    pub fn logics(self, logics: &[Logic]) -> Self {
        Self {
            logics: Some(
                Logic::ALL.iter().copied().filter(|logic| logics.contains(logic)).collect(),
            ),
            ..self
        }
    }

    /// Tests just these properties, each on every case. With none, every case is tested for
    /// [`Property::Interpolant`] and for one of the others in turn. If they are all about theories,
    /// the cases are small ontologies.
    pub fn properties(self, properties: &[Property]) -> Self {
        let theories = !properties.is_empty() && properties.iter().all(|p| p.is_about_theories());
        Self {
            properties: properties.to_vec(),
            generator: Generator { theories, ..self.generator },
            ..self
        }
    }

    /// Runs this many cases in each logic.
    pub fn cases(self, cases: u64) -> Self {
        Self { cases, duration: Duration::MAX, ..self }
    }

    /// Runs for this long, instead of for a number of cases.
    pub fn duration(self, duration: Duration) -> Self {
        Self { duration, cases: u64::MAX, ..self }
    }

    /// Generates formulas of up to about this many symbols.
    pub fn size(self, size: usize) -> Self {
        Self { size: size.max(1), ..self }
    }

    /// Draws on `total` variables, and removes up to `removed` of them.
    pub fn variables(self, total: usize, removed: usize) -> Self {
        let generator =
            Generator { variables: total.max(1), removed: removed.max(1), ..self.generator };
        Self { generator, ..self }
    }

    /// Gives K, KD and KT exactly this many agents. Otherwise a quarter of their cases have two.
    pub fn agents(self, agents: usize) -> Self {
        Self { generator: Generator { agents: Some(agents), ..self.generator }, ..self }
    }

    /// Uses this many threads; 0 means one for each core.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Gives each call to the subject or the checker this much time.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Tests uniformity at up to this many worlds for each answer.
    pub fn worlds(self, worlds: usize) -> Self {
        Self { worlds, ..self }
    }

    /// Starts no case, and shrinks no failure further, once `deadline` has passed or is cancelled.
    ///
    /// ```
    /// # use uniterp_fuzz::{BuiltIn, Campaign};
    /// let stop = uniterp_syntax::Deadline::never();
    /// let report = Campaign::new(0).jobs(1).deadline(stop.clone()).run(&BuiltIn, || stop.cancel());
    /// assert_eq!(report.cases(), 1);
    /// ```
    pub fn deadline(self, deadline: Deadline) -> Self {
        Self { deadline, ..self }
    }

    /// The case with this number in this logic.
    pub fn case(&self, logic: Logic, number: u64) -> Case {
        let stream =
            self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add((logic as u64) << 56);
        let mut random = Gen::from_size_and_seed(self.size, stream.wrapping_add(number));
        Generator { logic: Some(logic), ..self.generator }.arbitrary(&mut random)
    }

    /// The properties that are tested in `logic`.
    pub fn applicable(&self, logic: Logic, subject: &dyn Subject) -> Vec<Property> {
        let wanted = if self.properties.is_empty() { Property::ALL } else { &self.properties };
        wanted.iter().copied().filter(|property| property.applies(logic, subject)).collect()
    }

    /// The logics in which some property is tested.
    pub fn tested_logics(&self, subject: &dyn Subject) -> Vec<Logic> {
        let usual = if subject.is_built_in() {
            Logic::ALL
        } else {
            &[Logic::K, Logic::GL, Logic::IL, Logic::ISL]
        };
        let logics = self.logics.as_deref().unwrap_or(usual).iter().copied();
        logics.filter(|&logic| !self.applicable(logic, subject).is_empty()).collect()
    }

    /// Runs the campaign, calling `tick` after each case.
    pub fn run(&self, subject: &dyn Subject, tick: impl Fn() + Sync) -> Report {
        let start = Instant::now();
        let logics = self.tested_logics(subject);
        let total = self.cases.saturating_mul(logics.len() as u64);
        let (next, totals) = (AtomicU64::new(0), Mutex::new(Totals::default()));
        let lock = || totals.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || {
            while lock().failures.len() < MOST_FAILURES && start.elapsed() < self.duration {
                let index = next.fetch_add(1, Ordering::Relaxed);
                if index >= total || self.deadline.check().is_err() {
                    return;
                }
                let count = logics.len() as u64;
                let findings =
                    self.run_case(subject, logics[(index % count) as usize], index / count);
                lock().add(index, findings);
                tick();
            }
        };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        std::thread::scope(|scope| {
            for _ in 0..if self.jobs == 0 { cores() } else { self.jobs } {
                scope.spawn(work);
            }
        });
        let Totals { logics, failures } = std::mem::take(&mut *lock());
        let failures = failures
            .into_values()
            .take(MOST_FAILURES)
            .map(|failure| self.shrunk(subject, failure))
            .collect();
        Report { seed: self.seed, seconds: start.elapsed().as_secs_f64(), logics, failures }
    }

    /// Tests a saved failure again. `Ok` means that the property now holds.
    pub fn replay(&self, subject: &dyn Subject, failure: &Failure) -> Result<(), NoAnswer> {
        self.try_case(subject, failure.property, &failure.case)
    }

    /// Tests one property on one case. `Ok` means that it holds.
    pub fn try_case(
        &self,
        subject: &dyn Subject,
        property: Property,
        case: &Case,
    ) -> Result<(), NoAnswer> {
        self.test(subject, property, case, &mut Notes::default())
    }

    fn test(
        &self,
        subject: &dyn Subject,
        property: Property,
        case: &Case,
        notes: &mut Notes,
    ) -> Result<(), NoAnswer> {
        property.test(Trial { case, subject, timeout: self.timeout, worlds: self.worlds, notes })
    }

    fn run_case(&self, subject: &dyn Subject, logic: Logic, number: u64) -> Findings {
        let case = self.case(logic, number);
        let mut properties = self.applicable(logic, subject);
        if self.properties.is_empty() {
            properties = vec![
                properties[0],
                properties[1 + (number % (properties.len() as u64 - 1)) as usize],
            ];
        }
        let mut notes = Notes::default();
        let outcomes =
            properties.into_iter().map(|p| (p, self.test(subject, p, &case, &mut notes))).collect();
        Findings { case, notes, outcomes }
    }

    fn shrunk(&self, subject: &dyn Subject, mut failure: Failure) -> Failure {
        let property = failure.property;
        let still_fails = |case: Case| match self.try_case(subject, property, &case) {
            Err(NoAnswer::Fault(detail)) => Some(Failure { property, case, detail }),
            _ => None,
        };
        while let Some(smaller) = failure
            .case
            .shrink()
            .take_while(|_| self.deadline.check().is_ok())
            .find_map(still_fails)
        {
            failure = smaller;
        }
        failure
    }
}

/// What came of one case.
struct Findings {
    case: Case,
    notes: Notes,
    outcomes: Vec<(Property, Result<(), NoAnswer>)>,
}

impl Totals {
    fn add(&mut self, index: u64, Findings { case, notes, outcomes }: Findings) {
        let tally = self.logics.entry(case.problem.logic).or_default();
        tally.cases += 1;
        tally.non_trivial += u64::from(notes.non_trivial);
        notes
            .verdict
            .into_iter()
            .for_each(|verdict| *tally.verdicts.entry(verdict).or_default() += 1);
        for (totals, counts) in
            [(&mut tally.rules, notes.rules), (&mut tally.forgeries, notes.forgeries)]
        {
            counts.into_iter().for_each(|(name, count)| *totals.entry(name).or_default() += count);
        }
        for (property, outcome) in outcomes {
            match outcome {
                Ok(()) => *tally.passed.entry(property).or_default() += 1,
                Err(NoAnswer::Limit) => *tally.undecided.entry(property).or_default() += 1,
                Err(NoAnswer::Fault(detail)) => {
                    self.failures.entry(index).or_insert_with(|| Failure {
                        property,
                        case: case.clone(),
                        detail,
                    });
                }
            }
        }
    }
}
