//! Printing in ASCII, Unicode and LaTeX, flat or with repeated parts named.

mod caution;
mod names;
mod notation;

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::vocabulary::{formality, headings};
use crate::{Connective, Formula, Kind, Modality, Name, Quantifier};
use caution::Caution;
use names::write_name;
pub use notation::Notation;

/// A formula of more symbols than this is always printed with its repeated parts named.
pub const SHARE_ABOVE: u64 = 100_000;

/// A formula with the way to print it; see [`Formula::display`].
#[derive(Clone, Copy, Debug)]
pub struct Printed<'a> {
    formula: &'a Formula,
    notation: Notation,
    shared: bool,
}

impl Formula {
    /// Prints the formula in `notation`.
    pub fn display(&self, notation: Notation) -> Printed<'_> {
        Printed { formula: self, notation, shared: false }
    }
}

impl Printed<'_> {
    /// Names the repeated parts even below [`SHARE_ABOVE`] symbols.
    ///
    /// ```
    /// use uniterp_syntax::{Formula, Notation};
    ///
    /// let formula: Formula = "[](a & b) -> a & b".parse().unwrap();
    /// let text = formula.display(Notation::Ascii).shared(true).to_string();
    /// assert_eq!(text, "let $1 = a & b in []$1 -> $1");
    /// ```
    pub fn shared(self, shared: bool) -> Self {
        Self { shared, ..self }
    }

    /// The text of each conjunct, to be read back as a theory with one a line.
    ///
    /// ```
    /// use uniterp_syntax::{Formula, Notation};
    ///
    /// let formula: Formula = "p & (q -> r)".parse().unwrap();
    /// assert_eq!(formula.display(Notation::Ascii).lines(), ["p", "q -> r"]);
    /// ```
    pub fn lines(&self) -> Vec<String> {
        self.lines_like(&[])
    }

    /// Like [`lines`](Self::lines), but the `written` formulas that are among the conjuncts come
    /// first, each with its own text.
    ///
    /// ```
    /// use uniterp_syntax::{Formula, Notation};
    ///
    /// let formula: Formula = "p & q & (q -> r)".parse()?;
    /// let written = [("p ∧ q".parse()?, "p ∧ q  % both")];
    /// assert_eq!(formula.display(Notation::Ascii).lines_like(&written), ["p ∧ q  % both", "q -> r"]);
    /// # Ok::<(), uniterp_syntax::ParseError>(())
    /// ```
    pub fn lines_like(&self, written: &[(Formula, &str)]) -> Vec<String> {
        let mut rest = self.formula.conjuncts();
        let (present, mut covered) = (FxHashSet::from_iter(rest.clone()), FxHashSet::default());
        let (mut lines, mut all) = (Vec::new(), Vec::new());
        for (formula, text) in written {
            let own = formula.conjuncts();
            if own.iter().all(|conjunct| present.contains(conjunct)) {
                covered.extend(own);
                lines.push(formula.clone());
                all.push(text.to_string());
            }
        }
        rest.retain(|conjunct| !covered.contains(conjunct));
        lines.extend_from_slice(&rest);
        all.extend(texts(&rest, &lines, self.notation, self.shared));
        // A word on the first line would look like a title.
        if formality(&lines[0]) < 2 && !headings(&lines, vec![0]).is_empty() {
            let opening = (0..lines.len()).rev().max_by_key(|&index| formality(&lines[index]));
            all[..=opening.unwrap_or(0)].rotate_right(1);
        }
        all
    }

    fn write<'a>(&self, out: &'a mut impl Write, caution: &'a Caution<'a>) -> fmt::Result {
        let (notation, labels) = (self.notation, FxHashMap::default());
        let mut printer = Printer { out, notation, caution, labels };
        if self.shared || self.formula.places() > SHARE_ABOVE {
            printer.write_shared(self.formula)
        } else {
            printer.write(self.formula)
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Notation::Ascii).fmt(f)
    }
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let caution = Caution::new(std::slice::from_ref(self.formula));
        self.write(out, &caution)
    }
}

/// The text of each of `formulas`, such that they can be read back together.
pub(crate) fn texts(
    formulas: &[Formula],
    among: &[Formula],
    notation: Notation,
    shared: bool,
) -> Vec<String> {
    let caution = Caution::new(among);
    let text = |formula: &Formula| {
        let mut text = String::new();
        let written = formula.display(notation).shared(shared).write(&mut text, &caution);
        written.map(|()| text).expect("a string takes any text")
    };
    formulas.iter().map(text).collect()
}

struct Printer<'a, W> {
    out: &'a mut W,
    notation: Notation,
    caution: &'a Caution<'a>,
    /// The number of each part already named, by its address.
    labels: FxHashMap<usize, usize>,
}

enum Piece<'a> {
    Text(&'static str),
    Part(&'a Formula),
}

impl<W: Write> Printer<'_, W> {
    fn write_shared(&mut self, formula: &Formula) -> fmt::Result {
        let parts = formula.subformulas();
        let mut uses: FxHashMap<usize, u32> = FxHashMap::default();
        for operand in parts.iter().flat_map(|part| part.kind().operands()) {
            *uses.entry(operand.address()).or_default() += 1;
        }
        let repeated = |part: &&Formula| uses.get(&part.address()).is_some_and(|&n| n > 1);
        for part in parts.iter().filter(|part| part.places() > 2).filter(repeated) {
            let label = self.labels.len() + 1;
            self.out.write_str(match label {
                1 => self.notation.choose("let ", "let ", r"\mathsf{let}\ "),
                _ => self.notation.choose("; ", "; ", r";\ "),
            })?;
            self.write_label(label)?;
            self.out.write_str(" = ")?;
            self.write(part)?;
            self.labels.insert(part.address(), label);
        }
        if !self.labels.is_empty() {
            self.out.write_str(self.notation.choose(" in ", " in ", r"\ \mathsf{in}\ "))?;
        }
        self.write(parts.last().unwrap_or(formula))
    }

    fn write_variable(&mut self, name: &Name) -> fmt::Result {
        write_name(self.out, name, self.notation, self.caution.quotes_variable(name))
    }

    fn write_label(&mut self, label: usize) -> fmt::Result {
        write!(self.out, "{}{label}", self.notation.choose("$", "$", r"\$"))
    }

    fn write(&mut self, formula: &Formula) -> fmt::Result {
        let mut pending = vec![Piece::Part(formula)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => self.out.write_str(text)?,
                Piece::Part(part) => match self.labels.get(&part.address()) {
                    Some(&label) => self.write_label(label)?,
                    None => self.write_operator(part, &mut pending)?,
                },
            }
        }
        Ok(())
    }

    /// Writes what stands before the first operand, and leaves the rest in `pending`.
    fn write_operator<'f>(
        &mut self,
        part: &'f Formula,
        pending: &mut Vec<Piece<'f>>,
    ) -> fmt::Result {
        let notation = self.notation;
        match part.kind() {
            Kind::True | Kind::False
                if notation == Notation::Ascii && self.caution.spells_constants() =>
            {
                write!(self.out, "{}", *part.kind() == Kind::True)
            }
            Kind::True => self.out.write_str(notation.choose("T", "⊤", r"\top")),
            Kind::False => self.out.write_str(notation.choose("F", "⊥", r"\bot")),
            Kind::Var(name) => self.write_variable(name),
            Kind::Not(body) => {
                self.push_operand(body, None, pending);
                self.out.write_str(notation.choose("~", "¬", r"\neg "))
            }
            Kind::Binary(connective, left, right) => {
                let chain = Some(*connective).filter(|c| *c <= Connective::Or);
                self.push_operand(right, None, pending);
                pending.push(Piece::Text(match connective {
                    Connective::And => notation.choose(" & ", " ∧ ", r" \land "),
                    Connective::Or => notation.choose(" | ", " ∨ ", r" \lor "),
                    Connective::Implies => notation.choose(" -> ", " → ", r" \to "),
                    Connective::Iff => notation.choose(" <-> ", " ↔ ", r" \leftrightarrow "),
                }));
                self.push_operand(left, chain, pending);
                Ok(())
            }
            Kind::Modal(modality, None, body) => {
                self.push_operand(body, None, pending);
                self.out.write_str(match modality {
                    Modality::Box => notation.choose("[]", "□", r"\Box "),
                    Modality::Diamond => notation.choose("<>", "◇", r"\Diamond "),
                })
            }
            Kind::Modal(modality, Some(agent), body) => {
                self.push_operand(body, None, pending);
                let (open, close) = match modality {
                    Modality::Box => ("[", "]"),
                    Modality::Diamond => {
                        notation.choose(("<", ">"), ("⟨", "⟩"), (r"\langle ", r"\rangle "))
                    }
                };
                self.out.write_str(open)?;
                if agent.is_numeral() {
                    self.out.write_str(agent.as_str())?;
                } else {
                    write_name(self.out, agent, notation, self.caution.quotes_agent(agent))?;
                }
                self.out.write_str(close)
            }
            Kind::Quantified(quantifier, name, body) => {
                pending.push(Piece::Part(body));
                self.out.write_str(match quantifier {
                    Quantifier::Exists => notation.choose("exists ", "∃", r"\exists "),
                    Quantifier::Forall => notation.choose("forall ", "∀", r"\forall "),
                })?;
                self.write_variable(name)?;
                self.out.write_str(notation.choose(". ", ". ", r".\, "))
            }
        }
    }

    /// Queues `operand` for printing. A compound one gets brackets unless it continues a `chain` of
    /// one connective, so no reader needs precedences.
    fn push_operand<'f>(
        &self,
        operand: &'f Formula,
        chain: Option<Connective>,
        pending: &mut Vec<Piece<'f>>,
    ) {
        let bracketed = match operand.kind() {
            Kind::Binary(connective, ..) => chain != Some(*connective),
            kind => matches!(kind, Kind::Quantified(..)),
        };
        if bracketed && !self.labels.contains_key(&operand.address()) {
            pending.extend([Piece::Text(")"), Piece::Part(operand), Piece::Text("(")]);
        } else {
            pending.push(Piece::Part(operand));
        }
    }
}
