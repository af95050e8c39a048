//! Grids as people write them: choosing among the readings of a table, and naming what stays in doubt.

use super::block::{Block, GridContext};
use super::grid::{TextRow, content_lines, square_of};
use super::labels::{Labelled, layouts};
use super::margins::{Inset, inset};
use super::markup::{MarkupTable, tables};
use super::reading::{Labels, ReadSquare};
use super::symbols::{Convention, WrittenCell};
use super::{InputError, grid, one_line, several};
use crate::support::limits::MAX_SHEET_BYTES;

type Attempt = Result<Block, InputError>;

/// Reads the grid in `body`, a slice of the source.
pub(super) fn read(context: GridContext, body: &str, labels: Labels) -> Result<ReadSquare, InputError> {
    let GridContext { source, order, convention } = context;
    let plain = grid::read_body(source, body, order, convention).map(Block::new);
    let block = if body.len() > MAX_SHEET_BYTES && labels != Labels::Yes {
        plain?
    } else if body.len() > MAX_SHEET_BYTES {
        return Err(InputError::new(&source.name, "the file is too large to be one square with labels"));
    } else {
        let chooser = Chooser { context, labels, is_plain_grid: plain.is_ok() };
        match (chooser.read(body), plain) {
            (Ok(block), _) => block,
            (Err(_), Ok(block)) if labels != Labels::Yes => block,
            (Err(error), _) => return Err(chooser.several_squares(body).unwrap_or(error)),
        }
    };
    let notes = block.notes.iter().map(|note| format!("note: {}: {note}", source.name)).collect();
    Ok(ReadSquare { account: Some(block.account()), square: block.square, notes })
}

struct Chooser<'a> {
    context: GridContext<'a>,
    labels: Labels,
    /// Whether the text is a square as it stands, with no markup and no unusual marks for holes.
    is_plain_grid: bool,
}

impl Chooser<'_> {
    fn read(&self, body: &str) -> Attempt {
        let tables = tables(self.context.source, body)?;
        let mut errors = Vec::new();
        for table in &tables {
            match self.choose(table) {
                // The last of some lines that were all split wrongly may pass for a square of order 1.
                Ok(block) if block.square.order() > 1 || table.rows.len() == 1 || self.is_plain_grid => {
                    return Ok(block);
                }
                Ok(_) => {}
                Err(error) => errors.push((table, error)),
            }
        }
        if let Some(block) = self.on_one_line(body, &tables) {
            return block;
        }
        let is_ellipsis = |cell: &&&str| matches!(**cell, "..." | "…" | "⋮");
        if let Some(cell) =
            tables.iter().take(1).flat_map(|table| table.rows.iter().flatten()).find(is_ellipsis)
        {
            let cause = "the printout leaves cells out; save the whole square, as with `to_csv` or `savetxt`";
            return Err(InputError::at_part(self.context.source, cell, cause));
        }
        // The first split that found cells in half of its rows has the most telling error.
        let is_of_cells =
            |row: &&TextRow| row.len() > 1 && row[1..].iter().all(|cell| WrittenCell::of(cell).is_some());
        let best = errors
            .into_iter()
            .rev()
            .max_by_key(|(table, _)| 2 * table.rows.iter().filter(is_of_cells).count() >= table.rows.len());
        Err(best.map_or_else(
            || InputError::expected(self.context.source, body.trim(), "the cells of a square"),
            |it| it.1,
        ))
    }

    fn whole(&self, rows: &[TextRow]) -> Attempt {
        let rows = square_of(self.context.source, rows.to_vec(), self.context.order, WrittenCell::of)?;
        Block::read(self.context, &rows)
    }

    fn choose(&self, table: &MarkupTable) -> Attempt {
        let whole = self.whole(&table.rows);
        let mut layouts = layouts(&table.rows);
        layouts.retain(|layout| self.context.order.is_none_or(|order| order == layout.order()));
        let inset = inset(self.context, &table.rows);
        // An empty row or column at the end can make the first one look like labels on one side.
        let is_padded = whole.is_ok() && inset.as_ref().is_some_and(|inset| inset.fits_symbols);
        let plausible = layouts.iter().find(|it| it.is_plausible() && (it.has_both_sides() || !is_padded));
        match (self.labels, plausible, inset) {
            (Labels::Yes, Some(layout), _) => layout.read(self.context),
            (Labels::Yes, None, inset) => {
                let distinct = layouts.iter().find(|layout| layout.has_distinct_labels());
                let cornered = layouts.iter().find(|layout| layout.corner.is_some());
                match (inset, distinct.or(cornered)) {
                    (Some(inset), _)
                        if inset.is_evident() || !distinct.is_some_and(Labelled::has_both_sides) =>
                    {
                        Ok(inset.block)
                    }
                    (_, Some(layout)) => layout.read(self.context),
                    _ => Err(whole.err().unwrap_or_else(|| self.no_labels())),
                }
            }
            (Labels::No, ..) => whole,
            (Labels::Auto, Some(layout), _) => self.weigh_labels(whole, layout, table),
            (Labels::Auto, None, Some(inset)) => weigh_inset(whole, inset),
            (Labels::Auto, None, None) => whole,
        }
    }

    /// The whole table is the square, unless that has no completion or the markup says otherwise. A clash
    /// between labelled cells is there in both readings, so it is the one to report.
    fn weigh_labels(&self, whole: Attempt, layout: &Labelled, table: &MarkupTable) -> Attempt {
        let is_marked = !self.is_plain_grid && (table.has_header_rule || layout.has_marked_corner());
        let loses_header = |whole: &Block| layout.corner.is_some() && whole.square.order() == layout.order();
        Ok(match (whole, layout.read(self.context)) {
            (Err(error), _) if !is_marked && self.may_count_from_zero(&table.rows) => return Err(error),
            (Err(error), Err(_)) if layout.may_be_cut_short() => return Err(error),
            (Err(_), labelled) => noted(labelled?, Rival::None),
            (Ok(whole), Err(_)) => whole,
            (Ok(whole), Ok(labelled)) if whole.square == labelled.square => whole,
            (Ok(whole), Ok(labelled)) if whole.is_refuted() => noted(labelled, Rival::Refuted(&whole)),
            (Ok(whole), Ok(labelled)) if is_marked || loses_header(&whole) => {
                noted(labelled, Rival::Legal(&whole))
            }
            (Ok(whole), Ok(labelled)) => noted(whole, Rival::Legal(&labelled)),
        })
    }

    /// Whether the whole table is a square if its zeros are symbols. Doubt about those is no sign of labels.
    fn may_count_from_zero(&self, rows: &[TextRow]) -> bool {
        Chooser { context: GridContext { convention: Convention::Pls, ..self.context }, ..*self }
            .whole(rows)
            .is_ok()
    }

    fn no_labels(&self) -> InputError {
        InputError::new(
            &self.context.source.name,
            "`--labels yes` was given, but no row or column can be labels",
        )
    }

    /// The square in the last line, or in the only list, if nothing but titles stands above.
    fn on_one_line(&self, body: &str, tables: &[MarkupTable]) -> Option<Attempt> {
        let lines = content_lines(self.context.source, body).ok()?;
        let (last, titles) = lines.split_last()?;
        let is_title = |line: &&str| {
            let mut words = line.split([' ', ',', ';', '\t']);
            line.contains(|it: char| it.is_alphabetic())
                && words.any(|word| WrittenCell::of(word).is_none())
                && one_line::rows(line).is_none_or(|rows| rows.len() < 4)
        };
        let in_line = one_line::rows(last).filter(|_| titles.iter().all(is_title));
        let in_list = || if let [row] = &tables.first()?.rows[..] { one_line::folded(row) } else { None };
        let rows = in_line.or_else(in_list)?;
        if self.labels == Labels::Yes || self.context.order.is_some_and(|order| order != rows.len()) {
            return None;
        }
        match Block::read(self.context, &rows) {
            Ok(block) => Some(Ok(noted(block.placed("on one line"), Rival::None))),
            // Up to nine cells are more likely to be the first row of a file that was cut short.
            Err(error) => (rows.len() > 3).then_some(Err(error)),
        }
    }

    fn several_squares(&self, body: &str) -> Option<InputError> {
        let source = self.context.source;
        let each =
            Chooser { context: GridContext { order: None, ..self.context }, is_plain_grid: false, ..*self };
        let stacked = || tables(source, body).ok()?.iter().find_map(|table| several::stacked(&table.rows));
        let (count, second) = several::apart(body, |part| each.read(part).is_ok()).or_else(stacked)?;
        let count = if count == 2 { "two".into() } else { count.to_string() };
        let cause = format!(
            "the file holds {count} squares, and the second begins here; put each in a file of its own"
        );
        Some(InputError::at_part(source, second, cause))
    }
}

/// An evident margin is dropped. Other empty rows and columns are holes, unless only the square without them
/// has a completion.
fn weigh_inset(whole: Attempt, inset: Inset) -> Attempt {
    let (is_evident, block) = (inset.is_evident(), inset.block);
    Ok(match whole {
        Err(_) if is_evident => noted(block, Rival::None),
        Err(error) => return Err(error),
        Ok(whole) if whole.square == block.square || block.has_clash() && !is_evident => whole,
        Ok(whole) if is_evident => noted(block, Rival::Legal(&whole)),
        Ok(whole) if inset.fits_symbols && whole.is_refuted() && !block.is_refuted() => {
            noted(block, Rival::Refuted(&whole))
        }
        Ok(whole) => noted(whole, Rival::Legal(&block)),
    })
}

/// The reading that was not taken.
enum Rival<'a> {
    None,
    /// The whole table, which has no completion.
    Refuted(&'a Block),
    Legal(&'a Block),
}

/// Says how the grid was read, and how to get the other reading.
fn noted(mut block: Block, rival: Rival) -> Block {
    let doubt = match rival {
        Rival::None => String::new(),
        Rival::Refuted(whole) => format!(
            "; the whole table, which `--labels no` reads as order {}, has no completion",
            whole.square.order()
        ),
        Rival::Legal(other) => {
            let (theirs, ours) = if other.place.is_empty() { ("no", "yes") } else { ("yes", "no") };
            format!(
                ", but it could be {}; `--labels {theirs}` reads it so, and `--labels {ours}` keeps this reading",
                other.account()
            )
        }
    };
    block.notes.insert(0, format!("read as {}{doubt}", block.account()));
    block
}
