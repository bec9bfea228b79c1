//! What the comments and the header of a DIMACS file say of its variables: how many there are, what
//! they are called, and which to project on.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::Name;

/// What Kconfig's translators write after the name of an option.
const KCONFIG_TYPES: [&str; 9] =
    ["bool", "choice_bool", "hidden_bool", "nonbool", "tristate", "string", "int", "hex", "number"];
/// A comment such as `c 20 variables` states a count, and names nothing.
const COUNTED: [&str; 6] = ["variables", "vars", "clauses", "literals", "gates", "features"];
/// With fewer numbered comments than this, one of several words may be a mere remark.
const LEAST_TABLE: usize = 3;
/// At most this many names that are not taken get a warning.
const MOST_CLASHES: usize = 5;

/// The name of the variable with this number in a DIMACS file: `x1`, `x2` and so on.
///
/// ```
/// assert_eq!(uniterp_syntax::problems::dimacs_variable(7).as_str(), "x7");
/// ```
pub fn dimacs_variable(number: u32) -> Name {
    Name::new(&format!("x{number}")).expect("a letter and digits are a name")
}

/// The number for which [`dimacs_variable`] gives `name`.
pub(super) fn dimacs_number(name: &Name) -> Option<u32> {
    let number = name.as_str().strip_prefix('x')?.parse().ok()?;
    (number > 0 && dimacs_variable(number) == *name).then_some(number)
}

/// What a DIMACS file says of its variables, beside its clauses.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct DimacsOutline {
    /// How many variables the file's `p` line declares.
    pub declared: u32,
    /// The numbers of the variables that the file is to be projected on: those of its lines
    /// `c p show`, or without any such line those of `c ind`.
    pub shown: Option<BTreeSet<u32>>,
    /// Each line `c NUMBER NAME` as it is written.
    pub(super) lines: BTreeMap<u32, String>,
    /// The lines whose name is not taken, each with the reason.
    pub(super) clashes: Vec<(Range<usize>, String)>,
    names: FxHashMap<u32, Name>,
    /// The number for each name, also with the type that its line has after it.
    numbers: FxHashMap<String, u32>,
}

/// A comment `c NUMBER TEXT`. A `$` after the number marks an auxiliary variable.
struct Label<'a> {
    line: &'a str,
    number: u32,
    text: &'a str,
}

impl<'a> Label<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let rest = line.strip_prefix('c').filter(|rest| rest.starts_with(char::is_whitespace))?;
        let (number, text) = rest.trim_start().split_once(char::is_whitespace)?;
        Some(Self { line, number: number.trim_end_matches('$').parse().ok()?, text: text.trim() })
    }

    fn name(&self) -> Option<Name> {
        let words = Vec::from_iter(self.text.split_whitespace());
        match words[..] {
            _ if self.text.starts_with('"')
                && let Ok(name) = self.text.parse() =>
            {
                Some(name)
            }
            [name, kind] if KCONFIG_TYPES.contains(&kind) => Name::verbatim(name).ok(),
            _ => Name::verbatim(&self.text.replace('\t', " ")).ok(),
        }
    }

    /// Whether it is a name even if no others stand beside it.
    fn is_evident(&self) -> bool {
        let is_word = |name: Name| !name.as_str().contains(' ') && !COUNTED.contains(&self.text);
        self.text.starts_with('"') || self.name().is_some_and(is_word)
    }
}

impl DimacsOutline {
    pub fn of(text: &str) -> Self {
        let (mut declared, mut shown, mut independent, mut labels) = (None, None, None, Vec::new());
        for line in text.lines().map(str::trim).filter(|line| line.starts_with(['c', 'p'])) {
            let words = Vec::from_iter(line.split_whitespace());
            let (list, numbers): (&mut Option<BTreeSet<u32>>, _) = match &words[..] {
                ["c", "p", "show", numbers @ ..] => (&mut shown, numbers),
                ["c", "ind", numbers @ ..] => (&mut independent, numbers),
                ["p", "cnf", count, ..] => {
                    declared = declared.or(count.parse().ok());
                    continue;
                }
                _ => {
                    labels.extend(Label::of(line));
                    continue;
                }
            };
            // With other words it is a comment after all.
            if let Ok(numbers @ [_, ..]) =
                numbers.iter().map(|word| word.parse()).collect::<Result<Vec<u32>, _>>().as_deref()
            {
                list.get_or_insert_default().extend(numbers.iter().filter(|&&number| number > 0));
            }
        }
        let (declared, shown) = (declared.unwrap_or(0), shown.or(independent));
        let mut outline = Self { declared, shown, ..Self::default() };
        labels.retain(|label| (1..=declared).contains(&label.number));
        let all = outline.shown.as_ref().map_or(declared as usize, BTreeSet::len);
        if labels.len() < all.min(LEAST_TABLE) {
            labels.retain(Label::is_evident);
        }
        labels.iter().for_each(|label| outline.take_name(text, label));
        outline
    }

    /// Gives a variable the name of its `label`, unless that would make a name or a number mean two
    /// things.
    fn take_name(&mut self, file: &str, label: &Label) {
        let (Some(name), number) = (label.name(), label.number) else { return };
        let by_number = dimacs_number(&name).filter(|&other| other <= self.declared);
        let other = self.numbers.get(name.as_str()).copied().or(by_number);
        let clash = match (self.names.get(&number), other.filter(|&other| other != number)) {
            (Some(first), _) if *first != name => {
                format!(
                    "the variable {number} keeps its first name, {first}; remove one of the two lines"
                )
            }
            (_, Some(other)) => format!(
                "{name} already means the variable {other}, so this one stays x{number}; give it another name"
            ),
            _ => {
                self.numbers.extend([name.as_str(), label.text].map(|key| (key.into(), number)));
                self.names.insert(number, name);
                String::new()
            }
        };
        self.lines.entry(number).or_insert_with(|| label.line.to_owned());
        if !clash.is_empty() && self.clashes.len() < MOST_CLASHES {
            let start = label.line.as_ptr().addr() - file.as_ptr().addr();
            self.clashes.push((start..start + label.line.len(), clash));
        }
    }

    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    /// The name that the file gives the variable with this `number`, or else `x` and the number.
    pub fn variable(&self, number: u32) -> Name {
        self.names.get(&number).cloned().unwrap_or_else(|| dimacs_variable(number))
    }

    /// The variable that the file calls by this `text`.
    pub fn named(&self, text: &str) -> Option<Name> {
        self.numbers.get(text).map(|&number| self.variable(number))
    }

    /// The number of the declared variable that `name` means, as its own name or as `x12`.
    pub fn number(&self, name: &Name) -> Option<u32> {
        let by_number = dimacs_number(name).filter(|&number| number <= self.declared);
        by_number.or_else(|| self.numbers.get(name.as_str()).copied())
    }
}
