//! The names of a question, and what each may be mistaken for.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::glued;
use super::skeleton::skeleton;
use crate::Name;
use crate::name::{is_subscript, is_superscript};

/// A name of more bytes than this is not suspected of being a formula without its spaces.
const SHORT_NAME: usize = 64;

/// How a name is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    Bare,
    /// In quotes, which say that it is meant as it stands.
    Quoted,
    /// In a LaTeX font such as `mathcal`.
    Font(&'static str),
}

/// What a name may be meant as.
pub(crate) enum Suspicion {
    Constant(bool),
    /// This formula.
    Formula(String),
    /// The name starts with what may be the subscript or superscript of an operator.
    Script,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    /// Each name with its rank in order of appearance.
    names: FxHashMap<Arc<str>, (usize, Style)>,
    /// The names that differ from their skeleton, the one spelling of all that look alike, listed
    /// under that skeleton.
    disguised: FxHashMap<String, SmallVec<[Name; 1]>>,
}

impl Vocabulary {
    /// Adds `name`, and gives the style that it had before, or `None` if it is new.
    pub fn add(&mut self, name: &Name, style: Style) -> Option<Style> {
        let rank = self.names.len();
        match self.names.entry(name.shared()) {
            Entry::Vacant(entry) => entry.insert((rank, style)),
            // A second style settles the matter, or is reported now.
            Entry::Occupied(mut entry) if entry.get().1 != style => {
                return Some(std::mem::replace(&mut entry.get_mut().1, Style::Quoted));
            }
            Entry::Occupied(_) => return Some(style),
        };
        if let Cow::Owned(skeleton) = skeleton(name.as_str())
            && skeleton != name.as_str()
            && style != Style::Quoted
        {
            self.disguised.entry(skeleton).or_default().push(name.clone());
        }
        None
    }

    /// Whether `name` is one ASCII letter and any digits. Other names may be mistaken for such a
    /// name, but it is never the suspect.
    pub fn is_beyond_doubt(name: &Name) -> bool {
        is_letter_with(name, |byte| byte.is_ascii_digit())
    }

    /// The position of `name` in order of appearance, unless it was written in quotes.
    fn unvouched(&self, name: &str) -> Option<usize> {
        self.names.get(name).filter(|entry| entry.1 != Style::Quoted).map(|entry| entry.0)
    }

    /// The other names that look like `name`, with their ranks.
    fn look_alikes<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (&'a str, usize)> {
        let skeleton = skeleton(name);
        let original = self.names.get_key_value(&*skeleton).map(|(original, _)| &**original);
        let disguised = self.disguised.get(&*skeleton).into_iter().flatten().map(Name::as_str);
        let others = original.into_iter().chain(disguised).filter(move |other| *other != name);
        others.filter_map(|other| Some((other, self.unvouched(other)?)))
    }

    /// A name that came before `name` and looks like it, if neither was quoted.
    pub fn earlier_look_alike<'a>(&'a self, name: &'a Name) -> Option<&'a str> {
        let rank = self.unvouched(name.as_str()).filter(|_| !self.disguised.is_empty())?;
        self.look_alikes(name.as_str()).find(|other| other.1 < rank).map(|other| other.0)
    }

    /// Whether `name` looks like another, and is not the plainest way to write that.
    pub fn is_in_disguise(&self, name: &Name) -> bool {
        let name = name.as_str();
        skeleton(name) != name && self.look_alikes(name).next().is_some()
    }

    /// What the variable `name` may be meant as, unless it was quoted.
    pub fn suspicion(&self, name: &Name) -> Option<Suspicion> {
        if is_letter_with(name, |byte| byte.is_ascii_digit() || byte == b'_') {
            return None;
        }
        let name = name.as_str();
        self.unvouched(name)?;
        if name.starts_with(|c| is_subscript(c) || is_superscript(c)) {
            return Some(Suspicion::Script);
        }
        (name.len() <= SHORT_NAME).then_some(())?;
        let occurs = |other: &str| self.names.contains_key(other);
        constant(&skeleton(name))
            .map(Suspicion::Constant)
            .or_else(|| glued::as_formula(name, &occurs).map(Suspicion::Formula))
    }
}

fn is_letter_with(name: &Name, is_index: impl Fn(u8) -> bool) -> bool {
    let mut bytes = name.as_str().bytes();
    bytes.next().is_some_and(|first| first.is_ascii_alphabetic()) && bytes.all(is_index)
}

/// The constant that other tools write as `word`.
fn constant(word: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    let is_true = word == "T" || is_among(&["true", "top", "tt", "verum"]);
    let is_false = word == "F" || is_among(&["false", "bot", "bottom", "ff", "falsum"]);
    (is_true || is_false).then_some(is_true)
}
