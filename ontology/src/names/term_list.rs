//! Files of terms, as ROBOT reads them and as people keep them.

use super::table::Names;

/// What a table's column of terms may be called, the best first.
const HEADINGS: [&str; 8] = ["id", "ids", "iri", "curie", "term", "terms", "term_id", "term id"];

/// The term on one line of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedTerm<'a> {
    /// The number of the line, from 1.
    pub line: usize,
    /// The term as [`Names::find`] takes it. The ontology need not have it.
    pub term: &'a str,
    /// What follows the term on its line, if that is no comment and names another term.
    pub rival: Option<&'a str>,
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    let inside = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close);
    [['"'; 2], ['\''; 2]].into_iter().find_map(inside).unwrap_or(text)
}

/// `line` up to a `#` or `!` that has a space before it.
fn uncommented(line: &str) -> &str {
    let mut marks = line.match_indices(['#', '!']).map(|(at, _)| &line[..at]);
    marks.find(|before| before.ends_with(char::is_whitespace)).unwrap_or(line).trim_end()
}

/// The cells of a table's `row`. A `separator` within double quotes is part of its cell.
fn cells(row: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let ends_cell = move |c| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    };
    row.split(ends_cell).map(unquoted)
}

/// Where a table has its terms.
#[derive(Clone, Copy)]
struct Column {
    separator: char,
    position: usize,
}

impl Column {
    /// The column that `line` gives a heading for terms, if it has several cells.
    fn headed_by(line: &str) -> Option<Self> {
        let separator = ['\t', ',', ';'].into_iter().find(|&it| line.contains(it))?;
        let place =
            |heading| cells(line, separator).position(|it| it.eq_ignore_ascii_case(heading));
        HEADINGS.into_iter().find_map(place).map(|position| Self { separator, position })
    }
}

/// Whether `word` is an IRI or an id, rather than the start of a label.
fn looks_like_id(word: &str) -> bool {
    let is_number =
        |(_, end): (&str, &str)| !end.is_empty() && end.bytes().all(|it| it.is_ascii_digit());
    word.trim_end_matches(':').contains(':') || word.rsplit_once('_').is_some_and(is_number)
}

impl Names {
    /// The terms in `text`, which has one a line. A comment starts with `#` or `!`, at the start of a line or
    /// after a space. An id may be followed by its label. In a table, the terms are the first column, or
    /// the one with a heading such as `id`.
    ///
    /// ```
    /// let names = uniterp_ontology::Ontology::read(b"[Term]\nid: X:1\nname: arm")?.names();
    /// let terms = names.terms_in("# my seed\nX:1 # arm\n\nY:2\ta leg\narm");
    /// assert_eq!(Vec::from_iter(terms.iter().map(|it| it.term)), ["X:1", "Y:2", "arm"]);
    /// # Ok::<(), uniterp_ontology::Error>(())
    /// ```
    pub fn terms_in<'a>(&self, text: &'a str) -> Vec<ListedTerm<'a>> {
        let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let (mut terms, mut column) = (Vec::new(), None);
        for (text, line) in lines {
            let Some((term, rival)) = self.term_on(text.trim()) else { continue };
            if let Some(Column { separator, position }) = column {
                // A row that lacks the cell is taken whole, so that it is not lost in silence.
                let cell = cells(text, separator).nth(position).filter(|it| !it.is_empty());
                let (term, rival) =
                    cell.and_then(|it| self.term_on(it)).unwrap_or((text.trim(), None));
                terms.push(ListedTerm { line, term, rival });
                continue;
            }
            if terms.is_empty() && !self.knows(term) {
                column = Column::headed_by(text);
                if column.is_some() || HEADINGS.iter().any(|it| it.eq_ignore_ascii_case(term)) {
                    continue;
                }
            }
            terms.push(ListedTerm { line, term, rival });
        }
        terms
    }

    fn term_on<'a>(&self, line: &'a str) -> Option<(&'a str, Option<&'a str>)> {
        if unquoted(line).is_empty() || line.starts_with('%') || line.starts_with("# ") {
            return None;
        }
        // A label may have any sign in it, so the whole line is tried first.
        let bare = uncommented(line);
        if let Some(term) = [line, bare, bare.trim_end_matches([',', ';'])]
            .map(unquoted)
            .into_iter()
            .find(|it| self.knows(it))
        {
            return Some((term, None));
        }
        if line.starts_with(['#', '!']) || line.trim_matches([',', ';']).is_empty() {
            return None;
        }
        let (cell, word) = (
            bare.split_once('\t'),
            bare.split_once(|c: char| c.is_whitespace() || ",;|".contains(c)),
        );
        let Some((first, rest)) = cell.or(word) else { return Some((unquoted(bare), None)) };
        let (first, rest) = (
            unquoted(first),
            unquoted(rest.trim_matches(|c: char| c.is_whitespace() || ",;|-()".contains(c))),
        );
        let find = |text| self.knows(text).then(|| self.find(text).ok()).flatten();
        let own = find(first);
        if cell.is_none() && !looks_like_id(first) && (own.is_none() || own != find(rest)) {
            return Some((unquoted(bare), None));
        }
        let next = rest
            .split(|c: char| c.is_whitespace() || ",;|".contains(c))
            .next()
            .filter(|it| looks_like_id(it));
        // Further cells may well name other terms, such as a parent.
        let others = [rest].into_iter().chain(next).filter(|_| cell.is_none());
        Some((
            first,
            others
                .into_iter()
                .find(|other| own.is_some() && find(other).is_some_and(|it| Some(it) != own)),
        ))
    }
}
