//! Where the names of points go in the report's charts, so that none covers another name or point.

/// The width of an average letter.
pub(super) const LETTER: f64 = 7.0;
const HEIGHT: f64 = 10.0;
pub(super) const GAP: f64 = 5.0;
const DOT: f64 = 4.0;

/// Words on the baseline `y` that start a gap after `x`, or end a gap before it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Label<'a> {
    pub x: f64,
    pub y: f64,
    pub words: &'a str,
    pub is_end: bool,
}

impl Label<'_> {
    fn span(self) -> [f64; 2] {
        let width = LETTER * self.words.chars().count() as f64;
        if self.is_end { [self.x - GAP - width, self.x - GAP] } else { [self.x + GAP, self.x + GAP + width] }
    }

    /// Two numbers closer than a letter would read as one.
    fn overlaps(self, other: Self) -> bool {
        let ([from, to], [start, end]) = (self.span(), other.span());
        (self.y - other.y).abs() < HEIGHT && from < end + LETTER && start < to + LETTER
    }

    fn covers(self, x: f64, y: f64) -> bool {
        let [from, to] = self.span();
        from < x + DOT && x - DOT < to && self.y - HEIGHT < y + DOT && y - DOT < self.y
    }
}

/// After those that are there, each point's name in the first of its corners that is free.
pub(super) fn place<'a>(
    labels: &mut Vec<Label<'a>>,
    points: &[(f64, f64, &'a str)],
    [left, right]: [f64; 2],
    [floor, top]: [f64; 2],
) {
    for (at, &(x, y, words)) in points.iter().enumerate() {
        let rows = [(y - GAP).max(top + 8.0), (y + GAP + 8.0).min(floor - 2.0)];
        let corners = rows.map(|y| [false, true].map(|is_end| Label { x, y, words, is_end })).concat();
        let is_inside = |corner: &Label| left <= corner.span()[0] && corner.span()[1] <= right;
        let free = || corners.iter().copied().filter(|it| !labels.iter().any(|other| it.overlaps(*other)));
        let others = || points[..at].iter().chain(&points[at + 1..]);
        let clear = free().filter(is_inside).find(|it| !others().any(|&(x, y, _)| it.covers(x, y)));
        // A number can be spared, and a name cannot.
        labels.extend(clear.or_else(|| free().filter(|_| words.len() > 2).min_by_key(|it| !is_inside(it))));
    }
}

#[test]
fn names_keep_clear_of_each_other_of_points_and_of_captions() {
    let corners = |points: &[_], mut labels: Vec<_>| -> Vec<_> {
        place(&mut labels, points, [0.0, 200.0], [100.0, 0.0]);
        labels.iter().map(|label| (label.y, label.is_end)).collect()
    };
    assert_eq!(corners(&[(100.0, 50.0, "1"); 6], vec![]), [(45.0, false), (45.0, true), (63.0, false), (63.0, true)]);
    assert_eq!(corners(&[(198.0, 50.0, "1")], vec![]), [(45.0, true)]);
    assert_eq!(corners(&[(50.0, 50.0, "5"), (58.0, 41.0, "2")], vec![])[0], (45.0, true));
    let caption = Label { x: 0.0, y: 44.0, words: "overfished only", is_end: false };
    assert_eq!(corners(&[(30.0, 50.0, "7")], vec![caption])[1], (63.0, false));
}
