using MinPlus.Statistics;

namespace MinPlus;

/// <summary>The forms that a depth series is assumed to take, with h = 1/sqrt(N).</summary>
public enum ExtrapolationMethod
{
    /// <summary>a + b h, by ordinary least squares.</summary>
    Linear,

    /// <summary>a + b h + c h^2, by ordinary least squares.</summary>
    Quadratic,

    /// <summary>The rational function of h through the points, or ten spread evenly among them. It magnifies noise greatly.</summary>
    BulirschStoer,

    /// <summary>a + b h + c h ln N, by ordinary least squares.</summary>
    Logarithmic,
}

/// <summary>The limit of a series as its depth N grows.</summary>
/// <remarks>No error here covers a wrong choice of form. The spread between the methods shows how much that matters.</remarks>
public sealed class Extrapolation
{
    private readonly Func<double, double> _curve;

    private Extrapolation(double limit, double? fitError, double inputError, Func<double, double> curve)
    {
        Limit = new Estimate(limit, fitError is null && inputError == 0 ? double.PositiveInfinity : Math.Max(fitError ?? 0, inputError));
        (FitError, InputError, _curve) = (fitError, inputError, curve);
    }

    /// <summary>The limit, with the larger of <see cref="FitError"/> and <see cref="InputError"/>: both measure the same noise.</summary>
    public Estimate Limit { get; }

    /// <summary>The standard error from the scatter about the fit, or the last correction of the tableau. Null if no point is to spare.</summary>
    public double? FitError { get; }

    /// <summary>The errors of the points, taken as independent and carried through to the limit.</summary>
    public double InputError { get; }

    /// <summary>The number of points that were used.</summary>
    public int Points { get; private init; }

    /// <summary>The fitted a, b and c, with their standard errors from the scatter. Empty for Bulirsch-Stoer.</summary>
    internal IReadOnlyList<Estimate> Coefficients { get; private init; } = [];

    internal double? RSquared { get; private init; }

    /// <summary>Extrapolates values at distinct depths, in any order. Null if they are too few or too close to determine a limit.</summary>
    /// <exception cref="ArgumentException">A depth repeats or is not positive and finite, or a value or its error is not finite.</exception>
    public static Extrapolation? Of(IEnumerable<(long Depth, Estimate Value)> series, ExtrapolationMethod method)
    {
        (long Depth, Estimate Value)[] points = [.. series.OrderBy(point => point.Depth)];
        if (points.Any(point => point.Depth is < 1 or TreeProcess.InfiniteDepth || !double.IsFinite(point.Value.Value + point.Value.Error))
            || points.DistinctBy(point => point.Depth).Count() < points.Length)
        {
            throw new ArgumentException("Depths must be distinct, positive and finite, and values and errors finite.", nameof(series));
        }

        Extrapolation? result = method switch
        {
            ExtrapolationMethod.Linear => Fitted(points, h => [1, h]),
            ExtrapolationMethod.Quadratic => Fitted(points, h => [1, h, h * h]),
            ExtrapolationMethod.Logarithmic => Fitted(points, h => [1, h, h > 0 ? -2 * h * Math.Log(h) : 0]),
            ExtrapolationMethod.BulirschStoer => Rational(points),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        return result is not null && double.IsFinite(result.Limit.Value) && !double.IsNaN(result.Limit.Error) ? result : null;
    }

    /// <summary>The fitted curve at a depth, which may be infinite.</summary>
    public double At(double depth) => _curve(Step(depth));

    private static double Step(double depth) => 1 / Math.Sqrt(depth);

    private static Extrapolation? Fitted((long Depth, Estimate Value)[] points, Func<double, double[]> terms)
    {
        if (LeastSquares.Fit([.. points.Select(point => terms(Step(point.Depth)))], [.. points.Select(point => point.Value.Value)]) is not { } fit)
        {
            return null;
        }

        Estimate intercept = fit.Coefficients[0];
        double carried = Math.Sqrt(points.Select((point, i) => Math.Pow(fit.InterceptWeights[i] * point.Value.Error, 2)).Sum());
        double Curve(double h) => terms(h).Zip(fit.Coefficients, (term, coefficient) => term * coefficient.Value).Sum();
        return new Extrapolation(intercept.Value, double.IsFinite(intercept.Error) ? intercept.Error : null, carried, Curve)
        {
            Points = points.Length,
            Coefficients = fit.Coefficients,
            RSquared = fit.RSquared,
        };
    }

    private static Extrapolation? Rational((long Depth, Estimate Value)[] all)
    {
        int count = Math.Min(all.Length, BulirschStoer.MostPoints);
        if (count < 3)
        {
            return null;
        }

        (long Depth, Estimate Value)[] points = [.. Enumerable.Range(0, count).Select(i => all[(int)((long)i * (all.Length - 1) / (count - 1))])];
        double[] steps = [.. points.Select(point => Step(point.Depth))], values = [.. points.Select(point => point.Value.Value)];
        Estimate limit = BulirschStoer.At(0, steps, values);
        double carried = BulirschStoer.Sensitivity(steps, [.. points.Select(point => point.Value)]);
        return new Extrapolation(limit.Value, limit.Error, carried, h => BulirschStoer.At(h, steps, values).Value) { Points = count };
    }
}
