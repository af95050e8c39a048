//! Confining a complete search to one cube after another.

use encodings::{Lit, TRUE};

use super::enumerate::Listing;
use super::{Complete, Solver, Style};
use crate::Error;
use crate::compile::Compiler;
use crate::rewrite::Atom;
use crate::sat::Backend;

impl<'a, 'j> Complete<'a, 'j> {
    /// Compiles now, for cubes that are made of these atoms. False if the job was stopped first.
    pub fn prepare(&mut self, atoms: &[Atom]) -> Result<bool, Error> {
        self.solver = self.compile()?;
        let Some(solver) = &mut self.solver else { return Ok(false) };
        solver.listing = Listing::with_tested(self.job, atoms.iter().map(|atom| atom.var));
        Ok(true)
    }

    /// Cores and depth-first search cannot work under assumptions, so they serve for one cube only.
    pub fn is_reusable(&self) -> bool {
        self.job.options.learns && self.style != Style::Cores
    }

    /// From now on the search is exhausted once this cube is, and the job goes on.
    pub fn confine(&mut self, cube: &[Atom]) {
        let (is_reusable, solver) = (self.is_reusable(), self.prepared());
        let mut lits: Vec<Lit> = cube.iter().map(|&atom| solver.compiler.lit(atom)).collect();
        // Not every back end knows the constants.
        if lits.contains(&!TRUE) {
            let lit = solver.compiler.encoder.new_lit();
            solver.compiler.encoder.clause([lit]);
            lits = vec![!lit];
        }
        lits.retain(|&lit| lit != TRUE);
        if !is_reusable {
            lits.drain(..).for_each(|lit| solver.compiler.encoder.clause([lit]));
        }
        if let Some(native) = solver.backend().as_native() {
            native.engine.enter_cube(lits.len());
        }
        solver.cube = Some(lits);
        solver.listing.restart();
    }

    /// The solutions that each one found stands for.
    pub fn weight(&mut self) -> u128 {
        self.prepared().listing.weight
    }

    pub fn compiler(&mut self) -> &mut Compiler<'a, Box<dyn Backend>> {
        &mut self.prepared().compiler
    }

    fn prepared(&mut self) -> &mut Solver<'a, 'j> {
        self.solver.as_mut().expect("it has been prepared")
    }
}
