//! Finding the labels and ids of some entities in free text.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::iris::last_part;
use crate::model::{Iri, Item, is_label, text_about};
use crate::obo::ids::is_id;

/// A name of fewer characters than this is not sought in texts, where it would often be found by
/// chance.
const SHORTEST_PHRASE: usize = 3;

/// Sequences of words, as a trie. Case and punctuation do not count, so `X:2` is also `X_2`.
#[derive(Default)]
pub struct Phrases {
    words: FxHashMap<String, usize>,
    /// From a node and a word to the next node. The root is 0.
    steps: FxHashMap<(usize, usize), usize>,
    ends: FxHashSet<usize>,
}

/// A phrase is recognised by at most this many of its first words.
const MOST_WORDS: usize = 12;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

impl Phrases {
    /// The last parts of the `iris`, and the labels and ids that the `items` give them.
    pub fn of(iris: &FxHashSet<&Iri>, items: &[Item]) -> Self {
        let mut phrases = Self::default();
        iris.iter().for_each(|iri| phrases.add(last_part(iri)));
        let texts = items.iter().take_while(|_| !iris.is_empty()).filter_map(text_about);
        for (subject, property, text) in texts {
            if (is_id(property) || is_label(property)) && iris.contains(subject) {
                phrases.add(text.literal());
            }
        }
        phrases
    }

    fn add(&mut self, phrase: &str) {
        if phrase.chars().count() < SHORTEST_PHRASE {
            return;
        }
        let mut node = 0;
        for word in words(&phrase.to_lowercase()).take(MOST_WORDS) {
            let (next_word, next_node) = (self.words.len(), self.steps.len() + 1);
            let word = *self.words.entry(word.into()).or_insert(next_word);
            node = *self.steps.entry((node, word)).or_insert(next_node);
        }
        self.ends.insert(node);
    }

    pub fn occur_in(&self, text: &str) -> bool {
        // The nodes that the words so far lead to, from each start.
        let mut nodes = Vec::new();
        words(&text.to_lowercase()).any(|word| {
            let word = self.words.get(word);
            nodes.push(0);
            nodes.retain_mut(|node| {
                word.and_then(|&word| self.steps.get(&(*node, word)))
                    .map(|&next| *node = next)
                    .is_some()
            });
            nodes.iter().any(|node| self.ends.contains(node))
        })
    }
}
