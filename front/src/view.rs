//! What the front ends say of a view, beside the view itself.

use serde_json::{Value, json};
use uniterp_solver::ontology::{Document, Fate, Outside};
use uniterp_solver::syntax::wording::{counted, listed};
use uniterp_solver::{Name, Outcome, View};

use crate::text::CUT_SHORT;

static NO_AXIOMS: Outside = Outside::new();

/// The parts of an outcome that is a view with its text.
#[derive(Clone, Copy)]
pub struct ViewSummary<'a> {
    pub view: &'a View,
    pub document: &'a Document,
    pub size: u64,
    axioms: usize,
    removed: usize,
    exact: bool,
    outside: &'a Outside,
}

impl<'a> ViewSummary<'a> {
    pub fn of(outcome: &'a Outcome) -> Option<Self> {
        let &Outcome::View {
            ref view,
            size,
            axioms,
            removed,
            exact,
            ref ontology,
            ref document,
            ..
        } = outcome
        else {
            return None;
        };
        let outside = ontology.as_ref().map_or(&NO_AXIOMS, |it| &it.outside);
        Some(Self { view, document: document.as_ref()?, size, axioms, removed, exact, outside })
    }

    /// The message for a view in which a limit has left some names.
    pub fn limit(self) -> Option<String> {
        let View { remaining, .. } = self.view;
        let left = counted(remaining.len(), "name is", "names are");
        (!remaining.is_empty()).then(|| {
            format!(
                "a limit was reached; the result is right, but {left} still in it: {}. \
                 With --best-effort every name goes, and for an ontology --slim gives the edges between the kept ones",
                listed(remaining)
            )
        })
    }

    /// Whether a limit has ended the shrinking, though all names have gone.
    pub fn could_be_smaller(self) -> bool {
        self.view.cut_short && self.view.remaining.is_empty()
    }

    /// What a reader of the view should know, beside the warnings.
    pub fn remarks(self) -> Vec<String> {
        let (view, mut remarks) = (self.view, Vec::new());
        if !view.helpers.is_empty() {
            remarks.push(format!(
                "helpers, for cycles that no finite formula can replace: {}",
                listed(&view.helpers)
            ));
        }
        if view.approximated {
            remarks.push("cycles were cut off, so consequences beyond that depth are lost".into());
        }
        if !view.weakened_names.is_empty() {
            let count = counted(view.weakened_names.len(), "name", "names");
            remarks.push(format!(
                "{count} went with a possible loss: {}",
                listed(&view.weakened_names)
            ));
        }
        if !self.outside.is_empty() && self.removed > 0 && !view.slim {
            remarks.push(match self.exact {
                false if !view.weakened_names.is_empty() => "outside ALC with role hierarchies:".into(),
                true => "the result is exact, also with the axioms outside ALC with role hierarchies:".into(),
                false => "the result is complete for the axioms in ALC with role hierarchies. Outside that logic:".into(),
            });
            remarks.extend(
                self.outside.iter().map(|(kind, fate)| format!("  {kind} {}", in_words(fate))),
            );
        }
        remarks.extend(self.could_be_smaller().then(|| format!("warning: {CUT_SHORT}")));
        remarks
    }

    /// The fields that only a view's record has.
    pub fn fields(self) -> Value {
        let view = self.view;
        let mut fields = json!({
            "axioms": self.axioms,
            "removed": self.removed,
            "new_axioms": view.new_axioms().len(),
            "helpers": view.helpers.len(),
            "outside": self.outside,
            "exact": self.exact,
        });
        for (key, names) in [
            ("helper_names", &view.helpers),
            ("remaining", &view.remaining),
            ("weakened_names", &view.weakened_names),
        ] {
            if !names.is_empty() || key == "weakened_names" && view.best_effort {
                fields[key] = names.iter().map(Name::as_str).collect();
            }
        }
        for (key, holds) in [("approximated", view.approximated), ("slim", view.slim)] {
            if holds {
                fields[key] = true.into();
            }
        }
        fields
    }
}

/// The counts of `fate` in words, such as "3 kept, 1 dropped".
fn in_words(fate: &Fate) -> String {
    let counts = [(fate.kept, "kept"), (fate.weakened, "weakened"), (fate.dropped, "dropped")];
    let counts = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, word)| format!("{count} {word}"));
    Vec::from_iter(counts).join(", ")
}
