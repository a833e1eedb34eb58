//! Why a request has no reply.

use domino_protocol::Failure;

/// What the host must load before it asks again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Module {
    Solver,
    Converter,
}

pub(crate) enum Unanswered {
    Needs(Module),
    Failed(Failure),
}

impl<T: Into<Failure>> From<T> for Unanswered {
    fn from(failure: T) -> Self {
        Self::Failed(failure.into())
    }
}

/// In a build without the solver, the linker leaves out whatever follows a call of this.
#[inline(always)]
pub(crate) fn require_solver() -> Result<(), Unanswered> {
    if cfg!(feature = "solver") { Ok(()) } else { Err(Unanswered::Needs(Module::Solver)) }
}
