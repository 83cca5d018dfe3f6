//! Element-wise exp and ln in SIMD lanes: most of a sweep's time goes here.

use wide::f64x4;

pub(crate) fn exp_into(output: &mut [f64], input: &[f64]) {
    map_into(output, input, f64x4::exp, f64::exp);
}

/// Gives NaN or -inf where the input is not positive.
pub(crate) fn ln_into(output: &mut [f64], input: &[f64]) {
    map_into(output, input, f64x4::ln, f64::ln);
}

#[inline(always)]
fn map_into(output: &mut [f64], input: &[f64], lanes: impl Fn(f64x4) -> f64x4, single: impl Fn(f64) -> f64) {
    debug_assert_eq!(output.len(), input.len());
    let (output, output_rest) = output.as_chunks_mut::<4>();
    let (input, input_rest) = input.as_chunks::<4>();
    for (to, from) in output.iter_mut().zip(input) {
        *to = lanes(f64x4::from_array(*from)).to_array();
    }
    for (to, from) in output_rest.iter_mut().zip(input_rest) {
        *to = single(*from);
    }
}

/// The ln of a product of positive factors, at the price of about one logarithm.
pub(crate) fn ln_product(factors: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut product) = (0.0, 1.0_f64);
    for factor in factors {
        product *= factor;
        if !(1e-150..1e150).contains(&product) {
            sum += product.ln();
            product = 1.0;
        }
    }
    sum + product.ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lanes_agree_with_the_standard_library() {
        let input: Vec<f64> = (-500..=500).map(|i| f64::from(i) * 0.731).collect();
        let (mut exp, mut ln) = (input.clone(), input.clone());
        exp_into(&mut exp, &input);
        ln_into(&mut ln, &exp);
        for ((x, exp), ln) in input.iter().zip(&exp).zip(&ln) {
            assert!((exp / x.exp() - 1.0).abs() < 1e-14);
            assert!((ln - x).abs() <= 1e-14 * x.abs().max(1.0));
        }
    }

    #[test]
    fn a_collapsed_stock_has_no_finite_logarithm() {
        let mut output = [0.0; 5];
        ln_into(&mut output, &[0.0, -1.0, f64::NAN, f64::INFINITY, -2.0]);
        assert!(output.iter().all(|value| !value.is_finite()));
    }

    #[test]
    fn long_products_do_not_overflow() {
        assert!((ln_product(std::iter::repeat_n(1e9, 200)) - 200.0 * 1e9_f64.ln()).abs() < 1e-9);
    }
}
