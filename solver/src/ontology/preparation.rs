//! What is worked out about an ontology before names are forgotten in it: which names go, and which axioms
//! bear on the others.

use rustc_hash::FxHashSet;
use uniterp_checker::Finding;
use uniterp_ontology::{Describer, Inverses, Names, Ontology, Revision};
use uniterp_syntax::Name;
use uniterp_syntax::description::Described;

use super::description::{Description, described, positions};
use super::scope::{going, names_the_kept};
use crate::question::ViewTask;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Error, ViewKind};

pub struct Preparation<'a> {
    /// The names that the question removes, and the helpers that go with them, in alphabetical order.
    pub going: Vec<Name>,
    /// The going properties that become the inverses of kept ones.
    pub inverses: Inverses,
    pub revision: Revision,
    /// The ontology's axioms, if any name goes.
    pub input: Option<Description<'a>>,
    /// The positions, in the ontology, of the axioms that can bear on the kept names.
    module: Vec<usize>,
}

impl<'a> Preparation<'a> {
    pub fn new(
        session: &Session,
        tools: &Tools,
        ontology: &'a Ontology,
        names: &Names,
        task: ViewTask,
    ) -> Result<Self, Error> {
        let (asked, are_kept) =
            (going(session, tools, ontology, names, task)?, names_the_kept(task));
        // What the helpers of an earlier view stand for is worked out anew.
        let helpers_go = !are_kept && (!asked.is_empty() || task.approximate.is_some());
        let is_old_helper = |name: &Name| helpers_go && names.is_helper(name);
        let may_change = !asked.is_empty() || names.all().any(is_old_helper);
        let input = may_change.then(|| Description::new(tools, ontology, names)).transpose()?;
        let used = input.iter().flat_map(|it| it.terms.named_symbols().map(|(name, _)| name));
        let helpers = FxHashSet::from_iter(used.filter(|name| is_old_helper(name)).cloned());
        let goes = |name: &Name| asked.contains(name) || helpers.contains(name);
        let going = Vec::from_iter(names.all().filter(|name| goes(name)).cloned());
        let module = input.as_ref().map(|it| it.module(tools, &|name| !goes(name))).transpose()?;
        let module = positions(&module.unwrap_or_default());
        let (inverses, revision) = match task.kind {
            _ if going.is_empty() => Default::default(),
            ViewKind::Slim => (Inverses::default(), Revision::for_slim(ontology, names, &going)),
            _ => {
                let (inverses, limits) =
                    (Inverses::new(ontology, names, &going), tools.file_limits());
                let others =
                    Vec::from_iter(going.iter().filter(|it| !inverses.has(names, it)).cloned());
                (inverses, Revision::for_view(ontology, names, &others, &module, &limits)?)
            }
        };
        Ok(Self { going, inverses, revision, input, module })
    }

    /// The axioms that can bear on the kept names, if any name goes.
    pub fn module(&self) -> Option<Described<'_>> {
        let Description { terms, statements } = self.input.as_ref()?;
        let inside = statements.iter().filter(|it| self.module.binary_search(&it.position).is_ok());
        Some(described(terms, inside))
    }

    /// Whether the revision changes an axiom that can bear on the kept names.
    pub fn changes_module(&self) -> bool {
        self.module.iter().any(|&position| self.revision.changes(position))
    }

    /// The checker's finding on whether the axioms that the revision rewords follow from `ontology`.
    pub fn examine(
        &self,
        tools: &Tools,
        ontology: &Ontology,
        names: &Names,
    ) -> Result<Finding, Error> {
        let mut describer = Describer::new(names, &tools.file_limits());
        let reworded = describer.reworded(ontology, &self.revision)?;
        if reworded.is_empty() {
            return Ok(Finding::Proved);
        }
        let (statements, terms) = (describer.whole(ontology)?, describer.finish()?);
        let claims =
            reworded.iter().flat_map(|it| it.axioms.iter().map(|axiom| (it.text(), axiom)));
        Ok(tools.checker.all_follow(&described(&terms, &statements), claims.collect())?)
    }
}
