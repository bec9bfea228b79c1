//! OBO's subsets, such as `goslim_generic`.

use std::collections::{BTreeMap, BTreeSet};

use horned_owl::model::AnnotationValue;
use uniterp_syntax::{Name, nearest};

use super::table::Names;
use crate::Error;
use crate::iris::last_part;
use crate::model::fact;
use crate::obo::ids::OBO_IN_OWL;

impl Names {
    /// The subsets that have classes, each by its IRI or text, with those classes.
    fn memberships(&self) -> BTreeMap<&str, BTreeSet<&Name>> {
        let mut subsets = BTreeMap::<_, BTreeSet<_>>::new();
        for (member, annotation) in self.items().filter_map(fact) {
            if annotation.ap.0.strip_prefix(OBO_IN_OWL) == Some("inSubset")
                && let Some(member) = self.name(member).filter(|name| self.is_class(name))
            {
                let subset: &str = match &annotation.av {
                    AnnotationValue::IRI(iri) => iri,
                    AnnotationValue::Literal(text) => text.literal(),
                    AnnotationValue::AnonymousIndividual(_) => continue,
                };
                subsets.entry(subset).or_default().insert(member);
            }
        }
        subsets
    }

    /// The OBO subsets that have classes, each by the last part of its IRI, with those classes.
    pub fn subsets(&self) -> BTreeMap<&str, BTreeSet<&Name>> {
        let mut subsets = BTreeMap::<_, BTreeSet<_>>::new();
        for (iri, members) in self.memberships() {
            subsets.entry(last_part(iri)).or_default().extend(members);
        }
        subsets
    }

    /// The classes in the OBO subset that `text` names: by its id, or its IRI.
    ///
    /// ```
    /// let text = "[Term]\nid: X:1\nsubset: basics\n[Term]\nid: X:2";
    /// let names = uniterp_ontology::Ontology::read(text.as_bytes())?.names();
    /// assert_eq!(names.subset("basics")?, [names.find("X:1")?]);
    /// # Ok::<(), uniterp_ontology::Error>(())
    /// ```
    pub fn subset(&self, text: &str) -> Result<Vec<Name>, Error> {
        let (all, iris) = (self.memberships(), Vec::from_iter(self.expansions(text.trim())));
        let is_meant =
            |subset: &str| last_part(subset) == text.trim() || iris.iter().any(|it| it == subset);
        let members =
            all.iter().filter(|(subset, _)| is_meant(subset)).flat_map(|(_, members)| members);
        let members =
            Vec::from_iter(BTreeSet::from_iter(members).into_iter().map(|&name| name.clone()));
        if members.is_empty() {
            let known = Vec::from_iter(self.subsets().into_keys());
            let near = nearest(text, known.iter().copied());
            let subsets =
                if near.is_empty() { known.into_iter().map(Into::into).collect() } else { near };
            return Err(Error::EmptySubset { name: text.into(), subsets });
        }
        Ok(members)
    }
}
