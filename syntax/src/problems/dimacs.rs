//! DIMACS CNF, and QDIMACS, which adds a prefix of quantifiers.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::uncommented;
use super::outline::DimacsOutline;
use crate::parse::{excerpt, require_short};
use crate::{DoubtKind, Formula, Name, ParseError, Quantifier, Reading};

/// The problem line, `p cnf VARIABLES CLAUSES`.
struct Header {
    variables: u32,
    clauses: usize,
    span: Range<usize>,
}

struct Cnf<'a> {
    text: &'a str,
    outline: &'a DimacsOutline,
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
        self.conjunction(text, |reading| {
            Ok(vec![reading.clauses(text, &DimacsOutline::default())?])
        })
    }

    /// Like [`dimacs`](Self::dimacs), but a variable has the name that a line `c NUMBER NAME` gives it.
    ///
    /// ```
    /// let text = "c 1 Car\nc 2 Sun roof\nc 3 Radio\np cnf 4 1\n1 -2 3 4 0";
    /// let formula = uniterp_syntax::Parser::new().reading().dimacs_with_names(text)?;
    /// assert_eq!(formula.to_string(), r#"Car | ~"Sun roof" | Radio | x4"#);
    /// # Ok::<(), uniterp_syntax::ParseError>(())
    /// ```
    pub fn dimacs_with_names(&mut self, text: &str) -> Result<Formula, ParseError> {
        require_short(text)?;
        let outline = DimacsOutline::of(text);
        self.conjunction(text, |reading| Ok(vec![reading.clauses(text, &outline)?]))
    }

    fn clauses(&mut self, text: &str, outline: &DimacsOutline) -> Result<Formula, ParseError> {
        require_short(text)?;
        for (span, message) in &outline.clashes {
            self.notes.doubt(DoubtKind::File, span.clone(), || message.clone());
        }
        let (prefix, bound, clauses, open, last, literals) = Default::default();
        let mut cnf = Cnf { text, outline, prefix, bound, clauses, open, last, literals };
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
            self.prefix.push((quantifier, self.outline.variable(number)));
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
            let variable = Formula::var(self.outline.variable(number.unsigned_abs()));
            if number < 0 { !variable } else { variable }
        });
        self.open.push(literal.clone());
        Ok(())
    }
}
