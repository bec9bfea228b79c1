//! Which lines of the original file can be written again as they stood.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::Ids;
use crate::model::{Item, declared};
use crate::obo::layout::{Layout, Line, Stanza};
use crate::obo::text::comment_start;
use crate::phrases::Phrases;

pub struct Original<'a> {
    pub layout: &'a Layout,
    /// For each item of the original, whether the ontology to be written still has it.
    stays: Vec<bool>,
    is_whole: bool,
    /// The labels and ids of the entities that it no longer has.
    removed: OnceCell<Phrases>,
}

impl<'a> Original<'a> {
    /// The original of an ontology with these `items`, and those of them that none of its lines gives.
    pub fn new(layout: &'a Layout, items: &'a [Item]) -> (Self, Vec<&'a Item>) {
        let positions = match std::ptr::eq(items, &**layout.items) {
            true => Vec::from_iter((0..items.len()).map(Some)),
            false => {
                let present = FxHashMap::from_iter(items.iter().zip(0..));
                layout.items.iter().map(|item| present.get(item).copied()).collect()
            }
        };
        let stays = Vec::from_iter(positions.iter().map(Option::is_some));
        let is_whole = !stays.contains(&false);
        let (original, mut is_given) =
            (Self { layout, stays, is_whole, removed: OnceCell::new() }, vec![false; items.len()]);
        let given = layout
            .lines
            .iter()
            .filter(|line| original.stays(line))
            .flat_map(|line| layout.covered(line));
        given.filter_map(|&at| positions[at]).for_each(|at: usize| is_given[at] = true);
        let others = items.iter().zip(is_given).filter(|(_, is_given)| !is_given);
        (original, others.map(|(item, _)| item).collect())
    }

    fn stays(&self, line: &Line) -> bool {
        self.layout.stated(line).iter().all(|&position| self.stays[position])
    }

    /// The clauses of `stanza` that stay, each with its tag.
    pub fn clauses(&self, stanza: &Stanza, ids: &Ids) -> Vec<(&'a str, Cow<'a, str>)> {
        let lines = self.layout.lines[stanza.lines.clone()].iter().filter(|line| self.stays(line));
        let clause = |line: &Line| {
            let text = self.layout.text[line.bytes.clone()].trim_end_matches('\r');
            let own = text.rsplit('\n').next().unwrap_or_default();
            (own.split(':').next().unwrap_or_default().trim(), self.with_safe_comments(text, ids))
        };
        lines.map(clause).collect()
    }

    /// The lines of `text`, without the comments that mention a removed name.
    fn with_safe_comments(&self, text: &'a str, ids: &Ids) -> Cow<'a, str> {
        if !text.contains('\n')
            && comment_start(text).is_none_or(|at| self.is_safe(text.split_at(at), ids))
        {
            return text.into();
        }
        let lines = text.lines().filter_map(|line| match comment_start(line) {
            Some(at) if !self.is_safe(line.split_at(at), ids) => {
                Some(line[..at].trim_end()).filter(|clause| !clause.is_empty())
            }
            _ => Some(line),
        });
        Vec::from_iter(lines).join("\n").into()
    }

    /// Whether the `comment` of `clause` has no removed name, other than within the labels of the clause's
    /// own ids.
    fn is_safe(&self, (clause, comment): (&str, &str), ids: &Ids) -> bool {
        if self.is_whole {
            return true;
        }
        let labels = clause
            .split_whitespace()
            .skip(1)
            .take(2)
            .filter_map(|id| ids.label(&ids.context.iri(id)));
        let mut labels = Vec::from_iter(labels);
        labels.sort_by_key(|label| std::cmp::Reverse(label.len()));
        let rest =
            labels.into_iter().fold(comment.to_owned(), |rest, label| rest.replace(label, " "));
        !rest.contains(char::is_alphanumeric) || !self.removed().occur_in(&rest)
    }

    fn removed(&self) -> &Phrases {
        let find = || {
            let gone = self.layout.items.iter().zip(&self.stays).filter(|(_, stays)| !**stays);
            let iris = FxHashSet::from_iter(
                gone.filter_map(|(item, _)| Some(declared(&item.component)?.1)),
            );
            Phrases::of(&iris, &self.layout.items)
        };
        self.removed.get_or_init(find)
    }
}
