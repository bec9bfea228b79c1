//! The *edges* that a view gets, and their check. An edge is an axiom `A ⊑ B` or `A ⊑ ∃r.B` between kept
//! names.

use uniterp_checker::Finding;
use uniterp_syntax::description::{Described, Profile};
use uniterp_syntax::{Name, Theory};

use crate::settings::Tools;
use crate::{Checks, Error, Property, ViewKind};

/// The edges of one view.
#[derive(Clone, Copy)]
pub struct Edges<'a> {
    pub kind: ViewKind,
    pub is_kept: &'a (dyn Fn(&Name) -> bool + Sync),
}

impl Edges<'_> {
    /// The edges of `input` that an EL reasoner would miss in `view`.
    pub fn missing(
        self,
        tools: &Tools,
        input: &Described,
        view: &Described,
    ) -> Result<Theory, Error> {
        // An exact view has the others anyway, in a form for the reasoners that find them in the input.
        let profile = if self.kind == ViewKind::Exact { Profile::Elk } else { Profile::Owl };
        Ok(tools.engine.missing_edges(input, profile, view, self.is_kept)?)
    }

    /// Checks the edges that were `added` for `input`, and the `view` that has them.
    pub fn examine(
        self,
        tools: &Tools,
        [input, view]: [&Described; 2],
        added: &Theory,
        checks: &mut Checks,
    ) -> Result<(), Error> {
        checks.add(Property::Implication, tools.checker.edges_follow(input, added)?);
        let finding = tools.checker.edges_are_kept(input, view, self.is_kept)?;
        if self.kind != ViewKind::Exact || finding != Finding::Proved {
            checks.add(Property::Edges, finding);
        }
        if self.kind == ViewKind::Slim {
            checks.add(Property::Minimality, tools.checker.edges_are_needed(view, &added.axioms)?);
        }
        Ok(())
    }
}
