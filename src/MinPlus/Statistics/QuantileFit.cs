using MinPlus.Statistics;

namespace MinPlus;

/// <summary>The Q-Q line of ln X / scale, given X &gt; 0, against the Beta(2,1) law, whose u-quantile is sqrt(u).</summary>
public sealed class QuantileFit
{
    private const int Levels = 600;
    private const double Margin = 0.001;

    private QuantileFit(IReadOnlyList<(double, double)> points, LeastSquares line)
    {
        (Points, Intercept, Slope, RSquared) = (points, line.Coefficients[0].Value, line.Coefficients[1].Value, line.RSquared);
    }

    /// <summary>The two quantiles at 600 evenly spaced levels from 0.001 to 0.999.</summary>
    public IReadOnlyList<(double Beta, double Observed)> Points { get; }

    /// <summary>The slope of the least-squares line, which is 1 in the limit.</summary>
    public double Slope { get; }

    /// <summary>Its intercept, which is 0 in the limit.</summary>
    public double Intercept { get; }

    /// <summary>The share of the variance that the line explains.</summary>
    public double RSquared { get; }

    /// <summary>Fits the line. Null if the law has no positive part, or does not resolve the quantiles.</summary>
    /// <param name="law">A computed or sampled law.</param>
    /// <param name="scale">The scale of ln X, which is sqrt(pi^2 N / 3) for the critical process at depth N.</param>
    public static QuantileFit? Of(Law law, double scale)
    {
        ArgumentNullException.ThrowIfNull(law);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(scale);
        double zero = law.Cdf(0)?.Value ?? 0;
        List<(double Beta, double Observed)> points = [];
        for (int i = 0; i < Levels; i++)
        {
            double u = Margin + ((1 - (2 * Margin)) * i / (Levels - 1)), level = zero + ((1 - zero) * u);
            if (level >= 1 || law.LogQuantile(level) is not { } quantile)
            {
                return null;
            }

            points.Add((Math.Sqrt(u), quantile.Value / scale));
        }

        LeastSquares? line = LeastSquares.Fit([.. points.Select(point => new[] { 1, point.Beta })], [.. points.Select(point => point.Observed)]);
        return line is null ? null : new QuantileFit(points.AsReadOnly(), line);
    }
}
