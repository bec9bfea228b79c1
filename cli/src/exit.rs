//! How a command ends that has no fault.

/// The verdict of a command that ran to its end. Worse ones are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Positive,
    /// A limit kept the command from a verdict, and it has said so.
    Undecided,
    Negative,
}

impl Exit {
    pub fn positive_if(condition: bool) -> Self {
        if condition { Exit::Positive } else { Exit::Negative }
    }
}
