//! The *edges* of an ontology: its consequences `A ⊑ B` and `A ⊑ ∃r.B` between named classes, as far
//! as they follow by reasoning in the description logic EL.
//!
//! | File | Job |
//! |---|---|
//! | `signature` | Numbers the kept names |
//! | `roles` | Inclusions and chains of roles |
//! | `program` | Turns axioms into inference rules on *atoms* |
//! | `saturation` | Applies those rules, after Kazakov, Krötzsch and Simančík (ELK) |
//! | `candidates` | Reads off edges from which all others follow |
//! | `reduction` | Finds which of those a view needs |

mod candidates;
mod program;
mod reduction;
mod roles;
mod saturation;
mod signature;

use uniterp_syntax::description::{Described, Profile};
use uniterp_syntax::{Name, Theory};

use crate::workspace::Workspace;
use crate::{Engine, Error};
use candidates::candidates;
use program::Program;
use roles::Roles;
use saturation::Saturation;
use signature::{Edge, Signature};

impl Engine {
    /// Edges between the `kept` names that `view` needs, if an EL reasoner is to find in it all that
    /// follow from the `input`'s axioms within `profile`. None of them follows in EL from the view and
    /// the others. With them come the inclusions between kept roles that the view lacks.
    #[doc(hidden)]
    pub fn missing_edges(
        &self,
        input: &Described,
        profile: Profile,
        view: &Described,
        kept: &(dyn Fn(&Name) -> bool + Sync),
    ) -> Result<Theory, Error> {
        let (space, signature) = (&self.start_job().space, &Signature::new(input.terms, kept));
        let inclusions = {
            let own = Roles::new(space, signature, input, profile, &[])?;
            own.beyond(&Roles::new(space, signature, view, Profile::El, &[])?, signature)
        };
        let task = Task { space, signature, input, view, inclusions: &inclusions };
        let mut edges = task.missing([profile, Profile::Elk], Vec::new())?;
        // A reasoner that skips more axioms than ELK does must find its edges too.
        if view.axioms.iter().any(|(_, profile)| *profile == Profile::Elk) {
            edges = task.missing([Profile::El; 2], edges)?;
        }
        Ok(signature.theory(edges, &inclusions))
    }
}

struct Task<'a> {
    space: &'a Workspace,
    signature: &'a Signature,
    input: &'a Described<'a>,
    view: &'a Described<'a>,
    /// The inclusions between kept roles that the view gets.
    inclusions: &'a [(u32, u32)],
}

impl Task<'_> {
    /// The edges that the view needs, among the `known` ones and those of the input. The input is read
    /// within the first of the `profiles`, and the view within the second.
    fn missing(&self, profiles: [Profile; 2], mut known: Vec<Edge>) -> Result<Vec<Edge>, Error> {
        let Self { space, signature, .. } = *self;
        let saturated = |ontology, profile, inclusions, tracked| {
            let roles = Roles::new(space, signature, ontology, profile, inclusions)?;
            let program = Program::new(space, signature, ontology, profile, roles)?;
            let mut saturation = Saturation::new(space, tracked);
            signature.classes().try_for_each(|class| saturation.classify(&program, class))?;
            Ok::<_, Error>((program, saturation))
        };
        let of_input = || {
            let (program, saturation) = saturated(self.input, profiles[0], &[], 0)?;
            candidates(space, signature, &program, &saturation)
        };
        let of_view =
            || saturated(self.view, profiles[1], self.inclusions, signature.classes().end);
        let size = self.input.axioms.len() as u64;
        let (found, view) = space.threads.both_if(size > PARALLEL_AXIOMS, of_input, of_view);
        known.extend(found?);
        let (program, saturation) = view?;
        reduction::needed(space, program, saturation, known)
    }
}

/// With fewer axioms than this, starting a thread takes longer than it saves.
const PARALLEL_AXIOMS: u64 = 400;
