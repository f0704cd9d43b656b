using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MinPlus.Statistics;

/// <summary>An ordinary least-squares fit.</summary>
/// <param name="Coefficients">With standard errors from the residuals, which are infinite if the fit has no degree of freedom.</param>
/// <param name="InterceptWeights">How much each value weighs in the first coefficient.</param>
/// <param name="RSquared">The share of the variance that the fit explains.</param>
internal sealed record LeastSquares(Estimate[] Coefficients, double[] InterceptWeights, double RSquared)
{
    /// <summary>Fits the values by the terms of their rows. Null if the rows do not determine the coefficients.</summary>
    public static LeastSquares? Fit(double[][] rows, double[] values)
    {
        if (rows.Length == 0 || rows.Length < rows[0].Length)
        {
            return null;
        }

        // Powers of 1/sqrt(N) are nearly dependent, and the normal equations would square their condition number.
        Matrix<double> design = Matrix<double>.Build.DenseOfRowArrays(rows);
        QR<double> qr = design.QR(QRMethod.Thin);
        if (Enumerable.Range(0, design.ColumnCount).Any(j => !(Math.Abs(qr.R[j, j]) > 1e-12 * design.Column(j).L2Norm())))
        {
            return null;
        }

        Matrix<double> solver = qr.R.Inverse() * qr.Q.Transpose();
        Vector<double> observed = Vector<double>.Build.Dense(values), coefficients = solver * observed;
        double residual = (observed - (design * coefficients)).L2Norm(), spread = (observed - values.Average()).L2Norm();
        int freedom = design.RowCount - design.ColumnCount;
        double scatter = freedom > 0 ? residual / Math.Sqrt(freedom) : double.PositiveInfinity;
        return new LeastSquares(
            [.. coefficients.Select((value, j) => new Estimate(value, scatter * solver.Row(j).L2Norm()))],
            solver.Row(0).ToArray(),
            spread > 0 ? 1 - Math.Pow(residual / spread, 2) : 1);
    }
}
