//! A scratch folder with the files of `tests/faults`.

use crate::support::{Ran, Scratch};

pub fn folder() -> Scratch {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.run("cp $PROJECT/tests/faults/* $PROJECT/tests/stored/view-* .").code,
        Some(0)
    );
    scratch
}

pub fn uniterp(arguments: &str) -> Ran {
    folder().run(&format!("uniterp {arguments}"))
}

/// An ontology of these `axioms` in the functional syntax, with `:` as their prefix.
pub fn ontology(axioms: &str) -> String {
    format!("Prefix(:=<urn:t#>) Ontology({axioms})")
}

impl Ran {
    /// The exit status, and the first line of the output.
    pub fn verdict(&self) -> (i32, &str) {
        (self.code.unwrap(), self.out.lines().next().unwrap_or(&self.err))
    }

    /// The logical axioms of the output, which is in the functional syntax.
    #[track_caller]
    pub fn axioms(&self) -> Vec<&str> {
        assert_eq!(self.code, Some(0), "{self:?}");
        let others = ["Prefix", "Ontology", "Declaration", "Annotation", "SubAnnotation", ")"];
        self.out
            .lines()
            .filter(|line| !line.is_empty() && !others.iter().any(|it| line.starts_with(it)))
            .collect()
    }
}
