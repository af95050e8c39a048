//! Writing the statement, in the OPB format of the pseudo-Boolean competitions.

use std::io::{self, Write};

use crate::proof::{Kind, Proof, Scope, ScopeRows};
use crate::sum::{Literal, Row, Sum, Term};

impl Proof {
    /// A line of comment in the statement, or after that in the proof.
    pub fn comment(&mut self, comment: &str) {
        self.word(if self.stated.is_none() { "* " } else { "% " });
        self.text.extend(comment.bytes().map(|byte| if byte.is_ascii_control() { b' ' } else { byte }));
        self.word("\n");
        self.line_start = self.text.len();
    }

    /// A term in the names of the statement, such as `3 +1 x4 +2 x5`.
    pub fn spell(&self, x: Term) -> String {
        let Sum { terms, constant } = self.expanded(&x.into());
        let term = |&(a, var): &(i128, u32)| format!(" {a:+} x{}", self.variables[var as usize].name);
        constant.to_string() + &terms.iter().map(term).collect::<String>()
    }

    /// Begins the rows of another constraint.
    pub fn new_scope(&mut self) -> Scope {
        self.scopes.push(ScopeRows::default());
        self.scope = Scope(self.scopes.len() - 1);
        self.scope
    }

    /// States that the inequality holds if all the conditions do.
    pub fn require(&mut self, conditions: &[Literal], inequality: Sum) {
        let sum = self.conditional(conditions, inequality);
        if self.floor(&sum) < 0 {
            self.inequality(&sum);
            let row = Row::new(self.end_step(), sum);
            self.scopes[self.scope.0].rows.push(row);
        }
    }

    /// States that the sum is zero if all the conditions hold.
    pub fn require_zero(&mut self, conditions: &[Literal], sum: Sum) {
        self.require(conditions, sum.clone());
        self.require(conditions, sum * -1);
    }

    /// States that one of the literals is true.
    pub fn require_one_of(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.require(&[], Sum::of(literals) - 1);
    }

    /// A new integer that serves only to state the current constraint.
    pub fn new_auxiliary(&mut self, ranges: impl IntoIterator<Item = std::ops::RangeInclusive<i64>>) -> Term {
        let x = self.new_integer(ranges);
        self.scopes[self.scope.0].auxiliaries.push(x);
        x
    }

    /// Notes that the current scope makes an auxiliary integer equal to `x` if the guard is true, and otherwise 0.
    pub fn note_guarded(&mut self, guard: Literal, x: Term, auxiliary: Term) {
        self.scopes[self.scope.0].guarded.insert((guard, x), auxiliary);
    }

    /// The integer that has been noted for this guard and term.
    pub fn guarded(&self, guard: Literal, x: Term) -> Option<Term> {
        self.scopes[self.scope.0].guarded.get(&(guard, x)).copied()
    }

    /// The auxiliary integers of the current scope, in order.
    pub fn auxiliaries(&self) -> &[Term] {
        &self.scopes[self.scope.0].auxiliaries
    }

    /// Gives a label to the rows that `state` adds, so that a derivation can ask for just those.
    pub fn label(&mut self, label: i64, state: impl FnOnce(&mut Proof)) {
        let start = self.scopes[self.scope.0].rows.len();
        state(self);
        let scope = &mut self.scopes[self.scope.0];
        scope.parts.insert(label, start..scope.rows.len());
    }

    /// Tells the prover what to split cases on in the current scope, in order.
    pub fn prefer_splits(&mut self, terms: impl IntoIterator<Item = Term>) {
        self.scopes[self.scope.0].splits.extend(terms);
    }

    /// Sets the cost. OPB has no constant in an objective, so a variable that is fixed to 1 carries it.
    pub fn minimize(&mut self, cost: Term) {
        let one = Literal::of(2 * self.new_variable(Kind::Bit) as usize);
        self.comment(&format!("x{} is 1, for the constant in the objective", self.names));
        self.inequality(&(Sum::from(one) - 1));
        (self.lower[one.side()], self.facts[one.side()]) = (1, self.end_step());
        self.one = one.var();
        let constant = self.expanded(&cost.into()).constant;
        self.objective = Some((cost, Sum::from(cost) + Term::from(!one).affine(-constant, 0)));
    }

    /// The bytes that the statement has so far.
    pub fn statement_size(&self) -> usize {
        self.text.len()
    }

    /// Ends the statement and writes it out.
    pub fn write_statement(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let rows = std::mem::take(&mut self.text);
        self.word(&format!("* #variable= {} #constraint= {}\n", self.names, self.last_id));
        if let Some((_, objective)) = &self.objective {
            let bits = self.expanded(objective);
            self.word("min: ");
            self.terms(&bits);
            self.word(if bits.terms.is_empty() { "+0 x1 ;\n" } else { ";\n" });
        }
        out.write_all(&std::mem::take(&mut self.text))?;
        self.stated = Some((self.variables.len(), self.names, self.last_id));
        (self.tidied_up_to, self.scope) = (self.last_id, Scope::default());
        (self.kept, self.recent_order_literals) = Default::default();
        out.write_all(&rows)
    }

    /// After the statement, begins the proof.
    pub fn start(&mut self, out: impl Write + Send + 'static) {
        self.out = Some(Box::new(out));
        self.word("pseudo-Boolean proof version 3.0\nf ");
        self.number(self.last_id);
        self.end_line();
    }
}
