//! Formats that are recognised only to be refused by name.

use uniterp_solver::syntax::Sequent;

use super::line::Line;

/// Each format, with the ways a line of it starts once its spaces are taken out.
const SIGNATURES: &[(&str, &[&str])] = &[
    ("SMT-LIB", &["(set-logic", "(set-info", "(set-option", "(declare-", "(define-fun", "(assert"]),
    ("KSP's format", &["sos(formulas)", "usable(formulas)", "sos(clauses)", "usable(clauses)"]),
    ("SPASS's DFG format", &["begin_problem(", "list_of_symbols"]),
    ("Prover9's format", &["formulas(assumptions)", "formulas(goals)", "formulas(sos)"]),
    ("HTab's format with a signature", &["signature{"]),
    ("KRSS", &["(define-concept", "(define-primitive-", "(defconcept", "(defprimconcept"]),
    ("QCIR", &["#QCIR"]),
    ("weighted DIMACS (WCNF)", &["pwcnf"]),
    ("XML", &["<?xml", "<rdf:RDF"]),
    ("OWL", &["@prefix", "Prefix(", "Prefix:", "Ontology(", "Ontology:<"]),
    ("OBO", &["format-version:"]),
    ("Coq or Lean source", &["RequireImport", "FromCoqRequire", "importMathlib"]),
    ("a whole LaTeX document", &[r"\documentclass"]),
];

const ADVICE: &str =
    "which cannot be read; convert it to one formula a line, TPTP, InToHyLo or DIMACS";
const ONTOLOGY_ADVICE: &str =
    "which cannot be read here; an ontology is for forget, diff and --axioms";

/// Why a file with this line cannot be read, if the line gives its format away.
pub fn by_signature(line: &Line) -> Option<String> {
    let start = line.squeezed();
    let (name, _) =
        SIGNATURES.iter().find(|(_, starts)| starts.iter().any(|s| start.starts_with(s)))?;
    let advice = if matches!(*name, "XML" | "OWL" | "OBO") { ONTOLOGY_ADVICE } else { ADVICE };
    (!line.is_formula()).then(|| format!("this is {name}, {advice}"))
}

/// Why a file cannot be read, if these `lines` are mostly formulas with gbuSL's box. The first such
/// line is given with the cause.
pub fn by_boxes(lines: &[Line]) -> Option<(&Line, String)> {
    let has_box = |line: &&Line| {
        let text = line.uncommented();
        // `# rules` is rather a comment.
        let is_comment = text.trim_start().starts_with("# ")
            && text.chars().all(|c| c.is_alphabetic() || " #.,".contains(c));
        let read = || text.replace('#', "[]").parse::<Sequent>();
        text.contains('#') && !is_comment && !line.is_formula() && read().is_ok()
    };
    let boxed: Vec<&Line> = lines.iter().filter(has_box).collect();
    let first = *boxed.first()?;
    let cause = "this is gbuSL's format, which cannot be read, as # is the constant false here; write [] for the box";
    (2 * boxed.len() >= lines.len()).then(|| (first, cause.into()))
}
