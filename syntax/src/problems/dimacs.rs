//! DIMACS CNF, and QDIMACS, which adds a prefix of quantifiers.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::uncommented;
use crate::parse::{excerpt, require_short};
use crate::{DoubtKind, Formula, Name, ParseError, Quantifier, Reading};

/// The name of the variable with this number in a DIMACS file: `x1`, `x2` and so on.
///
/// ```
/// assert_eq!(uniterp_syntax::problems::dimacs_variable(7).as_str(), "x7");
/// ```
pub fn dimacs_variable(number: u32) -> Name {
    Name::new(&format!("x{number}")).expect("a letter and digits are a name")
}

/// What a DIMACS file says of its variables, beside its clauses.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct DimacsOutline {
    /// How many variables the file's `p` line declares.
    pub declared: u32,
    /// The variables that the file is to be projected on: those of its lines `c p show`, or without
    /// any such line those of `c ind`.
    pub shown: Option<Vec<Name>>,
}

impl DimacsOutline {
    pub fn of(text: &str) -> Self {
        let (mut declared, mut shown, mut independent) = (None, None, None);
        for line in text.lines().map(str::trim_start).filter(|line| line.starts_with(['c', 'p'])) {
            let words = Vec::from_iter(line.split_whitespace());
            let (list, numbers): (&mut Option<BTreeSet<u32>>, _) = match &words[..] {
                ["c", "p", "show", numbers @ ..] => (&mut shown, numbers),
                ["c", "ind", numbers @ ..] => (&mut independent, numbers),
                ["p", "cnf", count, ..] => {
                    declared = declared.or(count.parse().ok());
                    continue;
                }
                _ => continue,
            };
            // With other words it is a comment after all.
            if let Ok(numbers @ [_, ..]) =
                numbers.iter().map(|word| word.parse()).collect::<Result<Vec<u32>, _>>().as_deref()
            {
                list.get_or_insert_default().extend(numbers.iter().filter(|&&number| number > 0));
            }
        }
        let names = |numbers: BTreeSet<u32>| numbers.into_iter().map(dimacs_variable).collect();
        Self { declared: declared.unwrap_or(0), shown: shown.or(independent).map(names) }
    }

    /// Whether `name` is that of a declared variable.
    pub fn declares(&self, name: &Name) -> bool {
        let number = name.as_str().strip_prefix('x').and_then(|digits| digits.parse().ok());
        number.is_some_and(|number| {
            (1..=self.declared).contains(&number) && dimacs_variable(number) == *name
        })
    }
}

/// The problem line, `p cnf VARIABLES CLAUSES`.
struct Header {
    variables: u32,
    clauses: usize,
    span: Range<usize>,
}

struct Cnf<'a> {
    text: &'a str,
    prefix: Vec<(Quantifier, Name)>,
    bound: FxHashSet<u32>,
    clauses: Vec<Formula>,
    /// The literals of the clause that is being read, which no 0 has closed yet.
    open: Vec<Formula>,
    last: Range<usize>,
    literals: FxHashMap<i32, Formula>,
}

impl Reading {
    /// Reads a DIMACS or QDIMACS file as the conjunction of its clauses, under any quantifiers.
    ///
    /// ```
    /// let formula = uniterp_syntax::Parser::new().reading().dimacs("p cnf 2 2\na 2 0\n1 -2 0\n2 0")?;
    /// assert_eq!(formula.to_string(), "forall x2. (x1 | ~x2) & x2");
    /// # Ok::<(), uniterp_syntax::ParseError>(())
    /// ```
    pub fn dimacs(&mut self, text: &str) -> Result<Formula, ParseError> {
        self.conjunction(text, |reading| reading.clauses(text).map(|formula| vec![formula]))
    }

    fn clauses(&mut self, text: &str) -> Result<Formula, ParseError> {
        require_short(text)?;
        let (prefix, bound, clauses, open, last, literals) = Default::default();
        let mut cnf = Cnf { text, prefix, bound, clauses, open, last, literals };
        let is_content = |line: &&str| !line.is_empty() && !line.starts_with('c');
        let mut lines = text.lines().map(str::trim).filter(is_content);
        let first = lines.find(|line| !uncommented(line).is_empty());
        let header = cnf.header(first.unwrap_or(&text[text.len()..]))?;
        while let Some(line) = lines.next() {
            // SATLIB's files end in a line with `%` and one with `0`.
            if line == "%" && lines.clone().all(|line| line == "0") {
                break;
            }
            self.options.step(&mut self.notes, text, &cnf.span(line))?;
            cnf.line(uncommented(line))?;
        }
        self.doubt_counts(&mut cnf, header);
        let bind = |body: Formula, (quantifier, name)| body.quantified(quantifier, &[name]);
        Ok(cnf.prefix.into_iter().rev().fold(Formula::all(cnf.clauses), bind))
    }

    fn doubt_counts(&mut self, cnf: &mut Cnf, header: Header) {
        let mut doubt = |span: &Range<usize>, message: String| {
            self.notes.doubt(DoubtKind::File, span.clone(), || message)
        };
        if !cnf.open.is_empty() {
            cnf.clauses.push(Formula::any(cnf.open.drain(..)));
            doubt(
                &cnf.last,
                "the last clause is read as it stands, though it may be cut short; end it with 0"
                    .into(),
            );
        }
        if cnf.clauses.len() != header.clauses {
            let (found, stated) = (cnf.clauses.len(), header.clauses);
            doubt(
                &header.span,
                format!(
                    "the {found} clauses that are there are read, though this line says {stated}; mend the file or this line"
                ),
            );
        }
        let highest = cnf.literals.keys().map(|literal| literal.unsigned_abs()).max();
        if let Some(highest) = highest.filter(|highest| *highest > header.variables) {
            doubt(
                &header.span,
                format!(
                    "the variable {highest} is read, though this line says there are {}; mend the file or this line",
                    header.variables
                ),
            );
        }
        if let Some(logic) = self.options.logic.filter(|logic| !logic.is_classical()) {
            doubt(
                &header.span,
                format!(
                    "the clauses are read in {logic}, though DIMACS is classical; for that, choose CPC"
                ),
            );
        }
    }
}

impl Cnf<'_> {
    fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    fn error(&self, part: &str, message: impl Into<String>) -> ParseError {
        ParseError::new(self.text, self.span(part), message)
    }

    fn header(&self, line: &str) -> Result<Header, ParseError> {
        let counts = match uncommented(line).split_whitespace().take(5).collect::<Vec<_>>()[..] {
            ["p", "cnf", variables, clauses] => variables.parse().ok().zip(clauses.parse().ok()),
            _ => None,
        };
        let header =
            counts.map(|(variables, clauses)| Header { variables, clauses, span: self.span(line) });
        header
            .ok_or_else(|| self.error(line, "expected 'p cnf VARIABLES CLAUSES' in a DIMACS file"))
    }

    fn line(&mut self, line: &str) -> Result<(), ParseError> {
        let mut words = line.split_whitespace();
        let quantifier = match words.clone().next() {
            Some("e") => Quantifier::Exists,
            Some("a") => Quantifier::Forall,
            _ => return words.try_for_each(|word| self.literal(word)),
        };
        if !self.clauses.is_empty() || !self.open.is_empty() {
            return Err(self.error(line, "a quantifier must stand before all clauses"));
        }
        if words.next_back() != Some("0") {
            return Err(self.error(line, "expected 0 at the end of a quantifier's line"));
        }
        for word in words.skip(1) {
            let number =
                word.parse().ok().filter(|&number| number > 0 && self.bound.insert(number));
            let number = number
                .ok_or_else(|| self.error(word, "expected a variable that is not yet bound"))?;
            self.prefix.push((quantifier, dimacs_variable(number)));
        }
        Ok(())
    }

    fn literal(&mut self, word: &str) -> Result<(), ParseError> {
        let number: i32 = word.parse().map_err(|_| match word.as_bytes() {
            [b'x', ..] => self.error(word, "XOR clauses cannot be read"),
            b"d" => self.error(word, "the dependencies of DQDIMACS cannot be read"),
            _ => self.error(word, format!("expected a literal or 0, found '{}'", excerpt(word))),
        })?;
        self.last = self.span(word);
        if number == 0 {
            self.clauses.push(Formula::any(self.open.drain(..)));
            return Ok(());
        }
        let literal = self.literals.entry(number).or_insert_with(|| {
            let variable = Formula::var(dimacs_variable(number.unsigned_abs()));
            if number < 0 { !variable } else { variable }
        });
        self.open.push(literal.clone());
        Ok(())
    }
}
