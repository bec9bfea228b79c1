//! OBO 1.4, so that OWLAPI reads back the same axioms.
//!
//! An axiom that was read from OBO is written as the line that it was. Any other becomes a clause if one
//! can state it, and otherwise stands in the header's `owl-axioms`.

mod clause;
mod header;
mod ids;
mod logic;
mod notes;
mod original;
mod plan;
mod stanza;

use super::functional;
use super::output::{Output, Written};
use crate::Error;
use crate::limits::Meter;
use crate::model::{Item, Prefixes, Signature, Sort, declared, id_of};
use crate::obo::layout::Layout;
use crate::obo::text::unquoted;
use ids::Ids;
use original::Original;
use plan::{Planner, new_context};
use stanza::Stanza;

/// Writes the `items`, and gives those that are among the `owl-axioms`. The `layout` is that of the file that
/// they were read from.
pub fn write<'a>(
    items: &'a [Item],
    prefixes: &Prefixes,
    layout: Option<&'a Layout>,
    meter: &Meter,
    out: &mut Output,
) -> Result<Vec<&'a Item>, Error> {
    // A view loses a prefix that spells a removed name, and the lines may depend on that.
    let layout = layout.filter(|it| it.context.prefixes().iter().all(|own| prefixes.contains(own)));
    let (original, open) = match layout.map(|layout| Original::new(layout, items)) {
        Some((original, open)) => (Some(original), open),
        None => (None, items.iter().collect()),
    };
    let used = Signature::of(items.iter().filter(|item| declared(&item.component).is_none()));
    let mut entities = used.clone();
    items
        .iter()
        .filter_map(|item| declared(&item.component))
        .for_each(|(sort, iri)| entities.add(sort, iri));
    let name = id_of(items).and_then(|id| header::name_of(id.iri.as_ref()?));
    let context =
        layout.map_or_else(|| new_context(name, items, &entities), |it| it.context.clone());
    let ids = Ids::new(&context, items, layout.map_or(&[], |it| &it.mended));
    let mut plan = Planner {
        ids: &ids,
        items,
        used: &used,
        entities: &entities,
        has_original: layout.is_some(),
    }
    .plan(open);

    let old = layout.map_or(&[][..], |layout| &layout.stanzas);
    let kept = |stanza| {
        Stanza::new(original.as_ref().map_or_else(Vec::new, |it| it.clauses(stanza, &ids)))
    };
    let old_ones =
        old.iter().filter_map(|it| it.subject.as_ref().map(|(sort, iri)| ((*sort, iri), kept(it))));
    let is_old = rustc_hash::FxHashSet::from_iter(
        old.iter().filter_map(|it| it.subject.as_ref().map(|(sort, iri)| (*sort, iri))),
    );
    let mut new_ones =
        Vec::from_iter(plan.stanzas.iter().map(|it| it.0).filter(|it| !is_old.contains(it)));
    new_ones.sort_by_key(|&(sort, _)| sort != Sort::Class);
    let mut all_have_namespaces = true;
    for (subject, mut stanza) in
        old_ones.chain(new_ones.into_iter().map(|it| (it, Stanza::default())))
    {
        let own = plan
            .places
            .get(&subject)
            .map(|&at| std::mem::take(&mut plan.stanzas[at].1))
            .unwrap_or_default();
        if !own.is_empty() || !stanza.is_empty() && !stanza.has("id") {
            plan.aside.extend(stanza.fill(&ids, subject, own, &|item| plan.alt_ids.contains(item)));
        }
        if !stanza.is_empty() {
            all_have_namespaces &= stanza.has("namespace");
            out.put(["\n[", kind(subject.0), "]\n"])?;
            stanza.write(out)?;
        }
    }

    let (mut header, mut aside) = (old.first().map(kept).unwrap_or_default(), plan.aside);
    aside.extend(header.fill_header(&ids, plan.header, all_have_namespaces));
    for (property, own) in plan.definitions {
        aside.extend(header.define(&ids, property, own));
    }
    if !aside.is_empty() {
        header.add(
            "owl-axioms",
            unquoted(functional::embedded(&aside, meter)?.trim()).unwrap_or_default(),
        );
    }
    // Some programs end a file with an empty line.
    out.put([if layout.is_some_and(|it| it.text.ends_with("\n\n")) { "\n" } else { "" }])?;
    out.at_start(|out| header.write(out))?;
    require_no_carriage_return(&out.text)?;
    Ok(aside)
}

fn kind(sort: Sort) -> &'static str {
    match sort {
        Sort::Class => "Term",
        Sort::Individual => "Instance",
        _ => "Typedef",
    }
}

/// Fails if `text` has a carriage return. That ends a line, and neither OBO nor the functional syntax has
/// an escape for it.
fn require_no_carriage_return(text: &str) -> Written {
    let Some(at) = text.find('\r') else { return Ok(()) };
    let start = text[..at].char_indices().rev().take(40).take_while(|it| it.1 != '\n').last();
    Err(Error::Unwritable(format!(
        "OBO cannot hold the carriage return in a literal, after '{}'; choose another syntax",
        &text[start.map_or(at, |(start, _)| start)..at]
    )))
}
