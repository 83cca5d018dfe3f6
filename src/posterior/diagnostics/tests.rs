use super::*;

#[test]
fn diagnostics_agree_with_r_posterior() {
    let file =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference/diagnostics.csv")).unwrap();
    let rows: Vec<Vec<&str>> = file.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 10);
    for row in &rows[1..] {
        let sample = Sample::new(row[9].split(' ').map(|value| value.parse().unwrap()).collect(), 4);
        let Convergence { rhat, bulk_ess } = sample.convergence(&Scores::new(sample.sorted().len()));
        let [low, middle, high] = [0.025, 0.5, 0.975].map(|p| sample.quantile_mcse(p));
        let ours = [rhat, bulk_ess, sample.tail_ess(), sample.mean_mcse(), low, middle, high, sample.quantile(0.025)];
        for (column, ours) in (1..).zip(ours) {
            let theirs: f64 = row[column].parse().unwrap();
            assert!(
                (ours - theirs).abs() <= 1e-6 * theirs.abs(),
                "{} {}: {ours} against {theirs}",
                row[0],
                rows[0][column]
            );
        }
    }
}

#[test]
fn draws_that_never_moved_have_no_diagnostics() {
    let sample = Sample::new(vec![2.0; 400], 4);
    let convergence = sample.convergence(&Scores::new(400));
    assert!(convergence.bulk_ess.is_nan() && sample.quantile_mcse(0.5).is_nan());
    assert!(!convergence.rhat.is_finite());
}
