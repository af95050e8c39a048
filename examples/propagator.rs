//! A constraint of one's own, as a propagator that explains itself.
//!
//!     cargo run --example propagator

use hallset::{Bound, Conflict, Domains, Error, IntVar, Model, Options, Propagator, sum};

/// `x² + y² ≤ radius²`, for coordinates that are not negative.
#[derive(Clone)]
struct InCircle {
    x: IntVar,
    y: IntVar,
    radius: i64,
}

impl Propagator for InCircle {
    fn variables(&self) -> Vec<IntVar> {
        vec![self.x, self.y]
    }

    fn propagate(&mut self, domains: &mut Domains) -> Result<(), Conflict> {
        for (one, other) in [(self.x, self.y), (self.y, self.x)] {
            // The further out one coordinate is, the less room is left for the other.
            let least = domains.min(one);
            let because = [Bound::at_least(one, least)];
            match (self.radius.pow(2) - least.pow(2)).checked_isqrt() {
                Some(room) => domains.infer(Bound::at_most(other, room), &because)?,
                None => domains.fail(&because)?,
            }
        }
        Ok(())
    }
}

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let (x, y) = (model.int_var(0..=100), model.int_var(0..=100));
    model.post_propagator(InCircle { x, y, radius: 25 });
    model.maximize(sum([3 * x, 4 * y]));

    let outcome = model.solve(&Options::default())?;
    let point = outcome.solution().expect("the centre is in the circle").values(&[x, y]);
    println!("{:?} at {point:?}", outcome.status());
    assert_eq!(point, [15, 20]);
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
