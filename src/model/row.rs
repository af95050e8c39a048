//! A set, multiset or tuple variable as a vector of integers.

/// A structured variable as a global constraint sees it. Other constraints enforce the total and the
/// lexicographic bounds: here they only help to count its domain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row<P, T = P> {
    pub parts: Vec<P>,
    /// The sum of the parts, which are then not negative.
    pub total: Option<T>,
    pub least: Option<Vec<i64>>,
    pub greatest: Option<Vec<i64>>,
}

impl<T> From<Vec<T>> for Row<T> {
    fn from(parts: Vec<T>) -> Row<T> {
        Row { parts, total: None, least: None, greatest: None }
    }
}

impl<T> Row<T> {
    pub fn try_map<U, E>(&self, map: &mut impl FnMut(&T) -> Result<U, E>) -> Result<Row<U>, E> {
        let parts = self.parts.iter().map(&mut *map).collect::<Result<_, E>>()?;
        Ok(Row {
            parts,
            total: self.total.as_ref().map(map).transpose()?,
            least: self.least.clone(),
            greatest: self.greatest.clone(),
        })
    }

    /// The lengths of its lists, which must all be equal.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.least.iter().chain(&self.greatest).map(Vec::len).chain([self.parts.len()])
    }
}
