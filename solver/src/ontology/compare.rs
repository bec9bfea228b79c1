//! How two ontologies differ, and which of that is certain.

use rustc_hash::FxHashSet;
use uniterp_checker::{Doubt, Finding, Instance, Reasoner};
use uniterp_engine::Changes;
use uniterp_ontology::{Describer, Excerpt, Names, Ontology, Revision, Statement};
use uniterp_syntax::description::{Axiom, Concept, Symbol, Terms};
use uniterp_syntax::{Formula, Name, Theory};

use super::chains::with_chains;
use super::description::{Description, axioms_of_each, module, names_in, positions};
use super::exactness::at_risk;
use super::gaps;
use super::names::{listed, require_k};
use super::report::{Found, Source, changes, report};
use crate::audit::Audit;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::compare::examine_changes;
use crate::{Consequence, Error, Outcome, OutsideChanges, Property, Reply, Version};

pub fn compare_ontologies(
    session: &mut Session,
    tools: &Tools,
    pair: [&Ontology; 2],
    kept: Option<&[Name]>,
) -> Result<Reply, Error> {
    require_k(tools)?;
    let names = Ontology::names_of(&pair);
    let are_listed = kept.is_some();
    let kept: FxHashSet<Name> = match kept {
        Some(entries) => listed(session, &names, entries, true)?,
        None => {
            let own = pair.map(Ontology::names);
            let is_shared = |name: &&Name| {
                names.iri(name).is_some_and(|iri| own.iter().all(|own| own.has(iri)))
            };
            names.all().filter(is_shared).filter(|name| !names.is_helper(name)).cloned().collect()
        }
    };
    let going = Vec::from_iter(names.all().filter(|name| !kept.contains(name)).cloned());
    let whole =
        [Description::new(tools, pair[0], &names)?, Description::new(tools, pair[1], &names)?];
    // What is imported may tie any names together.
    let has_imports = pair.iter().any(|ontology| ontology.missing_imports().next().is_some());
    let is_kept = |name: &Name| has_imports || kept.contains(name);
    let direction = |tools: &Tools, side: usize| {
        let version = [Version::Old, Version::New][side];
        let (pair, limits) = ([pair[side], pair[1 - side]], tools.file_limits());
        // The second module covers the names of the first, whose axioms it may entail as they stand.
        let module = whole[side].module(tools, &is_kept)?;
        let used = names_in(&whole[side].terms, &module);
        let wider = whole[1 - side].module(tools, &|name| is_kept(name) || used.contains(name))?;
        let revisions = [(pair[0], module), (pair[1], wider)]
            .map(|(ontology, module)| Revision::to_module(ontology, &positions(&module)));
        let own = &Excerpt::revised(pair[0], Some(&revisions[0]), &names, &going, &limits)?;
        let other = &Excerpt::revised(pair[1], Some(&revisions[1]), &names, &[], &limits)?;
        let mut side =
            Direction { tools, names: &names, kept: &kept, pair, own, other }.compare()?;
        side.outside.total = own.outside().values().map(|fate| fate.kept).sum();
        side.outside.unshared = own.outside_beyond(other);
        let changes =
            changes(session, tools, (version, pair[0], own), &names, &side.take_findings())?;
        Ok::<_, Error>((side, changes))
    };
    let ((old, lost), (new, gained)) = (direction(&tools.sparing(2), 0)?, direction(tools, 1)?);
    let is_wanted = |name: &Name| !are_listed || kept.contains(name);
    let (sides, report) =
        ([old, new], report([lost, gained].concat(), pair, &names, is_wanted).into());
    // Of a name that is only declared there is nothing to compare.
    let used = whole.iter().flat_map(|it| it.terms.named_symbols().map(|(name, _)| name));
    let used = FxHashSet::from_iter(used);
    let compared = Vec::from_iter(
        names.all().filter(|name| kept.contains(name) && used.contains(name)).cloned(),
    );
    let [lost, gained] = sides.each_ref().map(|side| side.changes.clone());
    let [lost_outside, gained_outside] =
        sides.each_ref().map(|side| Box::new(side.outside.clone()));
    let outcome =
        Outcome::Changed { names: compared, lost, gained, lost_outside, gained_outside, report };
    session.conclude(tools, outcome, |audit| sides.iter().try_for_each(|side| side.examine(audit)))
}

/// One direction of a comparison: what the first ontology says that the second does not.
struct Direction<'a> {
    tools: &'a Tools,
    names: &'a Names,
    kept: &'a FxHashSet<Name>,
    /// The first ontology and the second.
    pair: [&'a Ontology; 2],
    /// The first ontology's part in ALCH, with what can be saved of its outside axioms about the
    /// names that go.
    own: &'a Excerpt<'a>,
    other: &'a Excerpt<'a>,
}

/// The findings for one [`Direction`], with what a check of them needs.
#[derive(Default)]
struct Side {
    /// The findings in ALCH that are certain.
    changes: Changes,
    outside: OutsideChanges,
    /// The findings that `outside` lists, with their sources.
    sources: Vec<Found>,
    /// The theories that the engine compared.
    theories: [Theory; 2],
    /// The names that the theories were compared over.
    kept: Vec<Name>,
    /// The engine's findings that follow after all, with the help of the second ontology's axioms
    /// outside ALCH.
    shared: Theory,
    /// The engine's findings that are neither among the `changes` nor `shared`.
    further: Theory,
    /// Whether the checker has found that the second ontology entails each axiom of the first that
    /// matters.
    is_entailed: bool,
}

/// Whether some axioms of the first ontology follow from the second.
#[derive(PartialEq)]
enum Standing {
    Follows,
    Lacking,
    Open,
}

/// The second ontology, ready for questions.
struct Other<'a> {
    reasoner: Reasoner<'a>,
    statements: &'a [Statement<'a>],
    /// Whether the second ontology has missing imports or unread parts that the first has not.
    has_gaps: bool,
    /// The positions of the statements that have left a question open.
    culprits: Vec<usize>,
}

impl Other<'_> {
    /// Whether the `axioms` follow from this ontology. With `fails_in_alch`, they are known not to
    /// follow from its part in ALCH.
    fn standing(&mut self, axioms: &[Axiom], fails_in_alch: bool) -> Result<Standing, Error> {
        let mut standing = Standing::Follows;
        for axiom in axioms {
            let found = match self.reasoner.counterexample(axiom) {
                Err(error) if error.is_limit() => Instance::Open(Doubt::default()),
                found => found?,
            };
            let is_lacking = match found {
                Instance::Impossible => continue,
                Instance::Found(_) => true,
                Instance::Open(doubt) => {
                    let culprits = doubt.culprits(|position| self.statements[position].is_outside);
                    self.culprits.extend(&culprits);
                    fails_in_alch && culprits.is_empty() && doubt.is_located()
                }
            };
            if is_lacking && !self.has_gaps {
                return Ok(Standing::Lacking);
            }
            standing = Standing::Open;
        }
        Ok(standing)
    }
}

impl Direction<'_> {
    fn compare(&self) -> Result<Side, Error> {
        let plain = [self.own, self.other].map(|excerpt| excerpt.theory().clone());
        let side = self.compare_theories(plain, &FxHashSet::default())?;
        if side.is_decided() {
            return Ok(side);
        }
        let again = with_chains(self.tools, self.names, [self.own, self.other], self.kept)
            .and_then(|it| {
                it.map(|it| self.compare_theories(it.theories, &it.covered)).transpose()
            });
        match again {
            Err(error) if error.is_limit() => Ok(side),
            again => Ok(again?.filter(Side::is_decided).unwrap_or(side)),
        }
    }

    /// Compares the ontologies by way of these `theories`. The first says all that the outside axioms at
    /// the `covered` positions do.
    fn compare_theories(
        &self,
        theories: [Theory; 2],
        covered: &FxHashSet<usize>,
    ) -> Result<Side, Error> {
        let [own, other] = self.pair;
        let kept = Vec::from_iter(self.kept.iter().chain(self.own.stand_ins()).cloned());
        // The outside axioms get the rest of the time.
        let is_plain = self.own.is_whole() && self.other.is_whole();
        let engine =
            if is_plain { self.tools.engine.clone() } else { self.tools.sparing(3).engine };
        let changes = engine.beyond(&theories[0], &theories[1], &kept)?;
        let mut side = Side { changes, theories, kept, ..Side::default() };
        // An import that both lack is taken to play no part in a difference.
        let gaps = |of: &Ontology, beside: &Ontology| {
            let shared = gaps::imports(beside);
            Vec::from_iter(
                gaps::imports(of)
                    .into_iter()
                    .filter(|import| !shared.contains(import))
                    .chain(of.unread().to_vec()),
            )
        };
        let (own_gaps, others_gaps) = (gaps(own, other), gaps(other, own));
        if !is_plain || !others_gaps.is_empty() || !gaps::imports(own).is_empty() {
            self.settle(&mut side, covered, !others_gaps.is_empty())?;
        }
        side.changes.complete &= own_gaps.is_empty();
        side.outside.open.extend(own_gaps);
        let has_findings = !side.changes.is_empty()
            || !side.outside.certain.is_empty()
            || !side.outside.uncertain.is_empty();
        side.outside.open.extend(gaps::all(other).into_iter().filter(|_| has_findings));
        let mut seen = FxHashSet::default();
        side.outside.open.retain(|text| seen.insert(text.clone()));
        Ok(side)
    }

    /// Puts the engine's findings, and then the first ontology's axioms outside ALCH, to all of the
    /// second ontology.
    fn settle(
        &self,
        side: &mut Side,
        covered: &FxHashSet<usize>,
        has_gaps: bool,
    ) -> Result<(), Error> {
        let found = std::mem::take(&mut side.changes.theory);
        let mut describer = Describer::new(self.names, &self.tools.file_limits());
        let statements = describer.statements(self.own)?;
        let concepts =
            Vec::from_iter(found.axioms.iter().map(|axiom| describer.concept(axiom, self.own)));
        let inclusions =
            Vec::from_iter(found.inclusions.iter().map(|pair| describer.inclusion(pair)));
        let others = describer.statements(self.other)?;
        let terms = describer.finish()?;
        // Reasoning in EL is quick, and mostly shows those findings that follow by way of chains.
        let denials = Vec::from_iter(concepts.iter().map(|it| it.map_or(Concept::TOP, |it| !it)));
        let axioms = Vec::from_iter(others.iter().flat_map(|it| &it.axioms));
        let follow = self.tools.checker.are_empty_in_el(&terms, &axioms, &denials)?;
        let reasoner = self.tools.sparing(8).checker.reasoner(&terms, axioms_of_each(&others))?;
        let mut other = Other { reasoner, statements: &others, has_gaps, culprits: Vec::new() };
        // A datatype's name means the same in both only if its definition is the same.
        let has_same_datatypes = statements
            .iter()
            .flat_map(|it| &it.axioms)
            .all(|it| !matches!(it, Axiom::Definition(..)) || other.reasoner.states(it));
        for ((axiom, concept), follows) in found.axioms.into_iter().zip(concepts).zip(follow) {
            match follows {
                true => side.shared.axioms.push(axiom),
                false => self.sort_axiom(side, &mut other, axiom, concept, has_same_datatypes)?,
            }
        }
        for ((sub, sup), axiom) in found.inclusions.into_iter().zip(inclusions) {
            let theory =
                match axiom.map_or(Ok(Standing::Open), |axiom| other.standing(&[axiom], true))? {
                    Standing::Follows => &mut side.shared,
                    Standing::Lacking => &mut side.changes.theory,
                    Standing::Open => {
                        let pair = (sub.clone(), sup.clone());
                        side.note(false, Consequence::inclusion(&pair), Source::Inclusion(pair));
                        &mut side.further
                    }
                };
            theory.inclusions.push((sub, sup));
        }
        // What is imported may tie any names together.
        let imports = gaps::imports(self.pair[0]);
        let module = module(self.tools, &terms, &statements, &|name| {
            self.kept.contains(name) || !imports.is_empty()
        })?;
        let through = self.sort_outside(side, &mut other, &terms, &module, has_same_datatypes)?;
        let is_unfolded_enough = !side.changes.has_helpers || side.shared == Theory::default();
        let is_all_kept = through.is_empty()
            && side.theories[0].names().iter().all(|name| self.kept.contains(name));
        let uncovered =
            Vec::from_iter(module.iter().copied().filter(|it| !covered.contains(&it.position)));
        let at_risk = at_risk(&terms, self.own, &uncovered, &side.changes.reshaping);
        let is_view_exact = is_all_kept || imports.is_empty() && at_risk.is_empty();
        side.changes.complete &=
            side.outside.uncertain.is_empty() && is_unfolded_enough && is_view_exact;
        if !side.changes.complete
            && side.changes.is_empty()
            && side.outside.certain.is_empty()
            && side.outside.uncertain.is_empty()
        {
            // Nothing need be forgotten if the other entails the axioms as they stand.
            let mut rest = module.iter().filter(|it| !it.is_outside).chain(&through);
            let lacking = rest.find_map(|it| {
                other
                    .standing(&it.axioms, false)
                    .map(|it| (it != Standing::Follows).then_some(()))
                    .transpose()
            });
            side.is_entailed = lacking.transpose()?.is_none();
            side.changes.complete = side.is_entailed;
        }
        if !side.changes.complete {
            other.culprits.sort_unstable();
            other.culprits.dedup();
            let culprits = other
                .culprits
                .iter()
                .map(|&position| &others[position])
                .filter(|_| !side.outside.uncertain.is_empty());
            let own =
                at_risk.into_iter().map(Statement::text).chain(imports).filter(|_| !is_view_exact);
            side.outside.open = own.chain(culprits.map(Statement::text)).collect();
        }
        Ok(())
    }

    /// Sorts one of the engine's findings, whose `concept` this is, by whether it is certain,
    /// uncertain or no difference.
    fn sort_axiom(
        &self,
        side: &mut Side,
        other: &mut Other,
        axiom: Formula,
        concept: Option<Concept>,
        has_same_datatypes: bool,
    ) -> Result<(), Error> {
        let is_plain = axiom.names().iter().all(|name| self.kept.contains(name));
        let standing = concept
            .map_or(Ok(Standing::Open), |it| other.standing(&[Axiom::Everywhere(it)], is_plain))?;
        let text = || {
            self.own
                .axiom_text(&axiom, &self.tools.file_limits())
                .map(|text| text.unwrap_or_else(|| axiom.to_string()))
        };
        let theory = match standing {
            Standing::Follows => &mut side.shared,
            Standing::Lacking if is_plain => &mut side.changes.theory,
            Standing::Lacking if has_same_datatypes => {
                side.note(true, Consequence::Axiom(text()?), Source::Formula(axiom.clone()));
                &mut side.further
            }
            _ => {
                let consequence = if is_plain {
                    Consequence::Formula(axiom.clone())
                } else {
                    Consequence::Axiom(text()?)
                };
                side.note(false, consequence, Source::Formula(axiom.clone()));
                &mut side.further
            }
        };
        theory.axioms.push(axiom);
        Ok(())
    }

    /// Sorts, by whether they are differences, the axioms outside ALCH in the `module` that have
    /// only kept names. Gives the other axioms outside ALCH.
    fn sort_outside<'s>(
        &self,
        side: &mut Side,
        other: &mut Other,
        terms: &Terms,
        module: &[&'s Statement<'s>],
        has_same_datatypes: bool,
    ) -> Result<Vec<&'s Statement<'s>>, Error> {
        let going: FxHashSet<Symbol> = terms
            .named_symbols()
            .filter(|(name, _)| !self.kept.contains(name))
            .map(|(_, symbol)| symbol)
            .collect();
        let is_kept = |it: &&Statement| {
            !it.axioms
                .iter()
                .flat_map(|axiom| terms.symbols(axiom))
                .any(|symbol| going.contains(&symbol))
        };
        let (stated, through): (Vec<&Statement>, Vec<&Statement>) =
            module.iter().copied().filter(|it| it.is_outside).partition(is_kept);
        for statement in &stated {
            let standing = other.standing(&statement.axioms, false)?;
            if standing != Standing::Follows {
                let limits = self.tools.finishing().file_limits();
                let source = Source::Stated(statement.reading(self.names, &limits)?.into());
                let certain = standing == Standing::Lacking && has_same_datatypes;
                side.note(certain, Consequence::Axiom(statement.text()), source);
            }
        }
        Ok(through)
    }
}

impl Side {
    /// Notes a finding that is outside ALCH, or not `certain`.
    fn note(&mut self, certain: bool, consequence: Consequence, source: Source) {
        match certain {
            true => self.outside.certain.push(consequence.to_string()),
            false => self.outside.uncertain.push(consequence.clone()),
        }
        self.sources.push(Found { certain, consequence, source });
    }

    /// All the findings, each with its source.
    fn take_findings(&mut self) -> Vec<Found> {
        let Theory { axioms, inclusions, .. } = &self.changes.theory;
        let axioms =
            axioms.iter().map(|it| (Consequence::Formula(it.clone()), Source::Formula(it.clone())));
        let inclusions =
            inclusions.iter().map(|it| (Consequence::inclusion(it), Source::Inclusion(it.clone())));
        let certain = axioms.chain(inclusions).map(|(consequence, source)| Found {
            certain: true,
            consequence,
            source,
        });
        certain.chain(std::mem::take(&mut self.sources)).collect()
    }

    /// Whether it is certain that something differs, or that nothing does.
    fn is_decided(&self) -> bool {
        self.changes.complete || !self.changes.is_empty() || !self.outside.certain.is_empty()
    }

    /// Checks the engine's part in these findings.
    fn examine(&self, audit: &mut Audit) -> Result<(), Error> {
        let [theory, other] = &self.theories;
        if !self.further.axioms.is_empty() || !self.further.inclusions.is_empty() {
            let missed = audit.tools.checker.first_lacking(theory, &self.further)?;
            audit.checks.add(Property::Implication, missed.map_or(Finding::Proved, Finding::Wrong));
        }
        if !self.outside.certain.is_empty() {
            audit.checks.add(Property::Separation, Finding::Proved);
        }
        if self.is_entailed {
            audit.checks.add(Property::Entailment, Finding::Proved);
        } else if !self.changes.is_empty() || self.outside.is_empty() {
            let mut other = other.clone();
            other.axioms.extend(self.shared.axioms.iter().cloned());
            other.inclusions.extend(self.shared.inclusions.iter().cloned());
            examine_changes(audit, [theory, &other], &self.kept, &self.changes)?;
        } else if self.outside.certain.is_empty() {
            audit.checks.add_unknown(
                Property::Entailment,
                "axioms outside the supported logic leave it open",
            );
        }
        Ok(())
    }
}
