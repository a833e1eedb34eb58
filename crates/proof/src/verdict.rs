//! The outcome of a check.

/// Why a claim does not hold, as a sentence for people.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Fault(pub String);

/// Returns a fault unless the condition holds.
macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::verdict::Fault(format!($($cause)+)));
        }
    };
}
pub(crate) use require;

/// Each claim of a file holds, or is a fault, or is named as unchecked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Verdict {
    pub faults: Vec<Fault>,
    /// What is established if there is no fault.
    pub summary: String,
    /// Fields that say how a result was found, which the result itself cannot show.
    pub unchecked: Vec<String>,
    pub figures: serde_json::Map<String, serde_json::Value>,
}

impl Verdict {
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }

    /// The summary, and what was not checked.
    pub fn sentences(&self) -> String {
        if self.unchecked.is_empty() {
            self.summary.clone()
        } else {
            format!("{} Not checked: {}.", self.summary, self.unchecked.join(", "))
        }
    }

    /// For a caller who accepts nothing less than an optimal tour.
    pub fn require_optimal(&mut self, outcome: Result<(), Fault>) {
        if self.is_valid() {
            self.faults.extend(outcome.err());
        }
        self.set("optimal", self.is_valid());
    }

    pub(crate) fn set(&mut self, name: &str, value: impl Into<serde_json::Value>) {
        self.figures.insert(name.into(), value.into());
    }
}
