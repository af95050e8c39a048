//! What ties a flat model to the statement of its certificate.

use certificate::{Fault, Proof, Scope, SharedProof, Term};

use crate::{Encoding, Error};

pub(crate) struct OpbStatement {
    pub proof: SharedProof,
    /// What each variable of the flat model is in the statement.
    pub variables: Vec<Term>,
    /// The rows of each of its constraints. A model that is plainly unsatisfiable has one scope, which says so.
    pub scopes: Vec<Scope>,
}

impl OpbStatement {
    /// Stands in for a statement where a benchmark wants the search of a certified run, but no certificate.
    pub fn unlogged() -> OpbStatement {
        OpbStatement { proof: SharedProof::new(Proof::new()), variables: Vec::new(), scopes: Vec::new() }
    }

    /// The proof that the steps go to. A real statement has at least the variable that is zero.
    pub fn log(&self) -> Option<SharedProof> {
        (!self.variables.is_empty()).then(|| self.proof.clone())
    }

    /// Clauses and propagators from now on belong to the constraint at this place, or to none.
    pub(super) fn enter(&self, place: Option<usize>) {
        let mut proof = self.proof.lock();
        proof.enter(Scope::default());
        proof.tidy();
        proof.enter(place.and_then(|place| self.scopes.get(place).copied()).unwrap_or_default());
    }

    /// After a constraint has been compiled: refuses it by name, if its clauses could not be derived.
    pub(super) fn check(&self, name: &str, choices: &[Encoding], is_eager: bool) -> Result<(), Error> {
        let proof = self.proof.lock();
        let Some(fault) = proof.fault().filter(|fault| !matches!(fault, Fault::Write(_))) else {
            return Ok(());
        };
        let named: Vec<String> = choices.iter().map(Encoding::to_string).collect();
        let (how, advice) = match (named.is_empty(), is_eager) {
            (false, _) => (format!(" with {}", named.join(" and ")), "; try it without that choice"),
            (true, true) => (" in eager mode".into(), "; try lazy mode"),
            (true, false) => (String::new(), ""),
        };
        Err(Error::InvalidOptions(format!("no certificate can be given for {name}{how}: {fault}{advice}")))
    }
}

impl Encoding {
    /// Says why, if this choice has no derivation at all.
    pub(crate) fn check_certifiable(self) -> Result<(), Error> {
        // Its variables are made inside another crate, which does not say what they mean.
        if self.to_string() == "linear=watchdog" {
            return Err(Error::InvalidOptions(format!(
                "no certificate can be given with {self}, which has no derivation"
            )));
        }
        Ok(())
    }
}
