//! The Cholesky factor L of a small matrix, and what can be solved with it.

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cholesky<const N: usize>([[f64; N]; N]);

impl<const N: usize> Cholesky<N> {
    /// Reads the lower triangle. Holds NaN unless the matrix is positive definite.
    pub(crate) fn new(mut matrix: [[f64; N]; N]) -> Self {
        for i in 0..N {
            for j in 0..=i {
                let rest = matrix[i][j] - (0..j).map(|k| matrix[i][k] * matrix[j][k]).sum::<f64>();
                matrix[i][j] = if i == j { rest.sqrt() } else { rest / matrix[j][j] };
            }
        }
        Self(matrix)
    }

    /// L⁻¹ x.
    pub(crate) fn solve(&self, mut x: [f64; N]) -> [f64; N] {
        for i in 0..N {
            x[i] = (x[i] - (0..i).map(|j| self.0[i][j] * x[j]).sum::<f64>()) / self.0[i][i];
        }
        x
    }

    /// L⁻ᵀ x.
    pub(crate) fn solve_transposed(&self, mut x: [f64; N]) -> [f64; N] {
        for i in (0..N).rev() {
            x[i] = (x[i] - (i + 1..N).map(|j| self.0[j][i] * x[j]).sum::<f64>()) / self.0[i][i];
        }
        x
    }

    /// Lᵀ x.
    pub(crate) fn times_transposed(&self, x: [f64; N]) -> [f64; N] {
        std::array::from_fn(|i| (i..N).map(|j| self.0[j][i] * x[j]).sum())
    }

    /// Of L.
    pub(crate) fn determinant(&self) -> f64 {
        (0..N).map(|i| self.0[i][i]).product()
    }
}
