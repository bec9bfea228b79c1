//! Derivations as text and as LaTeX.

use uniterp_syntax::Notation;

use super::{Derivation, Rule};

/// A LaTeX tree is cut into lemmas beyond this many leaves or levels, so that it fits a page.
const MOST_LEAVES: usize = 3;
const MOST_LEVELS: usize = 14;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx,bussproofs}
\newcommand{\fitted}[1]{\begin{center}\sbox0{#1}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\end{center}}
\begin{document}
";

impl Rule {
    /// The rule's name as the paper prints it.
    pub fn label(self, notation: Notation) -> String {
        let (operators, name) = match self {
            Rule::IdP => ("", "IdP"),
            Rule::IdB => ("", "IdB"),
            Rule::KR => ("", "KR"),
            Rule::GLR => ("", "GLR"),
            Rule::BotL => ("⊥", "L"),
            Rule::ImpL => ("→", "L"),
            Rule::ImpR => ("→", "R"),
            Rule::AndL => ("∧", "L"),
            Rule::AndR => ("∧", "R"),
            Rule::OrL => ("∨", "L"),
            Rule::OrR1 => ("∨", "R1"),
            Rule::OrR2 => ("∨", "R2"),
            Rule::AtomImpL => ("p→", "L"),
            Rule::AndImpL => ("∧→", "L"),
            Rule::OrImpL => ("∨→", "L"),
            Rule::ImpImpL => ("→→", "L"),
            Rule::BoxR => ("□", "R"),
            Rule::BoxImpL => ("□→", "L"),
        };
        let spell = |operator| match operator {
            '⊥' => ["F", r"$\bot$"],
            '→' => ["->", r"$\to$"],
            '∧' => ["&", r"$\land$"],
            '∨' => ["|", r"$\lor$"],
            '□' => ["[]", r"$\Box$"],
            _ => ["p", "$p$"],
        };
        match notation {
            Notation::Unicode => format!("{operators}{name}"),
            _ => operators
                .chars()
                .map(|c| spell(c)[usize::from(notation == Notation::Latex)])
                .chain([name])
                .collect(),
        }
    }
}

impl Derivation {
    /// One numbered line for each inference, with its rule and the lines of its premises.
    pub fn to_text(&self, notation: Notation) -> String {
        let lines = self.inferences().iter().enumerate().map(|(index, inference)| {
            let premises: String =
                inference.premises.iter().map(|premise| format!(" {}", premise + 1)).collect();
            format!(
                "{}. {}   ({}{premises})",
                index + 1,
                inference.sequent.to_text(notation),
                inference.rule.label(notation)
            )
        });
        lines.collect::<Vec<_>>().join("\n")
    }

    /// A LaTeX document that uses `bussproofs`. Shared and large parts become numbered lemmas.
    pub fn to_latex(&self) -> String {
        let mut uses = vec![0; self.inferences().len()];
        self.inferences()
            .iter()
            .flat_map(|inference| &inference.premises)
            .for_each(|&premise| uses[premise] += 1);
        let mut document = String::from(PREAMBLE);
        let mut lemmas = 0;
        // For each inference: the commands that draw it, its leaves and its levels.
        let mut trees: Vec<(String, usize, usize)> = Vec::new();
        for (index, inference) in self.inferences().iter().enumerate() {
            let above: Vec<_> = inference.premises.iter().map(|&premise| &trees[premise]).collect();
            let mut tree: String = above.iter().map(|tree| tree.0.as_str()).collect();
            let leaves = above.iter().map(|tree| tree.1).sum::<usize>().max(1);
            let levels = above.iter().map(|tree| tree.2).max().unwrap_or(0) + 1;
            if above.is_empty() {
                tree += "\\AxiomC{}\n";
            }
            let (label, sequent) =
                (inference.rule.label(Notation::Latex), inference.sequent.to_text(Notation::Latex));
            let arity = if above.len() == 2 { "Binary" } else { "Unary" };
            tree += &format!("\\RightLabel{{\\scriptsize {label}}}\\{arity}InfC{{${sequent}$}}\n");
            if uses[index] == 0 {
                document += &format!("\\fitted{{{tree}\\DisplayProof}}\n");
            } else if uses[index] > 1 && levels > 1
                || leaves >= MOST_LEAVES
                || levels >= MOST_LEVELS
            {
                lemmas += 1;
                document += &format!("\\fitted{{({lemmas})\\quad\n{tree}\\DisplayProof}}\n");
                trees.push((
                    format!("\\AxiomC{{({lemmas})}}\\noLine\\UnaryInfC{{${sequent}$}}\n"),
                    1,
                    1,
                ));
                continue;
            }
            trees.push((tree, leaves, levels));
        }
        document + r"\end{document}"
    }
}
