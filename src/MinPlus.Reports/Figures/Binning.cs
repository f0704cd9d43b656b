namespace MinPlus.Reports.Figures;

internal enum ValueScale
{
    /// <summary>Values on a linear axis: few of them, or of both signs.</summary>
    Linear,

    /// <summary>Positive whole values on a logarithmic axis.</summary>
    Log,

    /// <summary>ln X on a linear axis: for huge values, and for positive real ones.</summary>
    LogOfValue,
}

/// <summary>A bin from <paramref name="Low"/> up to <paramref name="High"/>, which it does not include, in the units of the axis.</summary>
/// <param name="Low">Its first value.</param>
/// <param name="High">The first value of the next bin.</param>
/// <param name="Middle">Where it is drawn.</param>
/// <param name="Size">What its mass is divided by: the number of possible values in it, or its width.</param>
internal readonly record struct PlotBin(double Low, double High, double Middle, double Size);

/// <summary>The scale that suits a set of laws, and the bins in which each is drawn.</summary>
internal sealed class Binning
{
    private const int Bins = 36;
    private const double LargestLogOnLogAxis = 34;

    // Below this, single whole values would show as spikes in the density of ln X.
    private const double SmoothFromLog = 10;

    // The spacing of the values, or 0 if they are not whole.
    private readonly double _step;

    public Binning(IReadOnlyList<PlottedLaw> results)
    {
        double[] some = [.. results.SelectMany(result => result.SomeValues)];
        double[] reach = [.. results.SelectMany(result => result.Reach()).DefaultIfEmpty(0)];
        double[] logs = [.. results.SelectMany(result => result.LogReach())];
        _step = some.All(double.IsInteger) ? Math.Max(1, some.Aggregate(0.0, CommonDivisor)) : 0;
        Scale = logs.Length == 0 || reach.Min() < 0 ? ValueScale.Linear
            : logs.Max() > LargestLogOnLogAxis ? ValueScale.LogOfValue
            : logs.Max() - logs.Min() < Math.Log(_step > 0 ? 40 : 10) ? ValueScale.Linear
            : _step > 0 ? ValueScale.Log : ValueScale.LogOfValue;
    }

    public ValueScale Scale { get; }

    /// <summary>Whether a bin's height is a probability per value, rather than a density.</summary>
    public bool IsDiscrete => _step > 0 && Scale != ValueScale.LogOfValue;

    public PlotBin[] Of(PlottedLaw result)
    {
        double[] reach = [.. Scale == ValueScale.Linear ? result.Reach().Where(double.IsFinite) : result.LogReach()];
        if (reach.Length == 0)
        {
            return [];
        }

        (double low, double high) = (reach.Min(), reach.Max());
        if (!double.IsFinite(4 * (high - low)))
        {
            throw new ComputationException("--plot: the values span more than a double, so they cannot be drawn. Rescale the leaves.");
        }

        double[] edges = Scale == ValueScale.Log ? Geometric(Math.Exp(low), Math.Exp(high)) : IsDiscrete ? Whole(low, high) : Even(low, high);
        if (result is { Samples: null, Law: { } law }
            && (Scale == ValueScale.Log || (Scale == ValueScale.LogOfValue && law.Method == LawMethod.Deep)))
        {
            edges = [.. edges.Union(UpperEdges(law).Where(edge => edge < edges[^1])).Order()];
        }

        return [.. edges.Zip(edges.Skip(1), Bin)];
    }

    private static double CommonDivisor(double a, double b) => b == 0 ? Math.Abs(a) : CommonDivisor(b, a % b);

    // The first bin begins just below the least value, and the last ends just above the greatest.
    private static double[] Even(double low, double high)
    {
        double width = high - low > 1e-9 * Math.Abs(high) ? (high - low) / (Bins - 0.02) : Math.Max(0.01, 1e-3 * Math.Abs(high));
        return [.. Enumerable.Range(0, Bins + 1).Select(i => low + ((i - 0.01) * width))];
    }

    private double[] Whole(double low, double high)
    {
        double width = _step * Math.Ceiling((((high - low) / _step) + 1) / (2 * Bins));
        return [.. Enumerable.Range(0, (int)((high - low) / width) + 2).Select(i => low + (i * width))];
    }

    private double[] Geometric(double low, double high)
    {
        (double first, double last) = (Math.Max(1, Math.Round(low / _step)), Math.Round(high / _step) + 1);
        return [.. Enumerable.Range(0, Bins + 1).Select(i => _step * Math.Round(first * Math.Pow(last / first, (double)i / Bins))).Distinct()];
    }

    // A law can fall from its peak to nothing within one bin. Without samples to share the bins, that fall gets edges of its own.
    private IEnumerable<double> UpperEdges(ComputedLaw law) => Enumerable.Range(2, 38)
        .Select(k => law.Main.LogQuantile(1 - Math.Pow(2, -k / 2.0)))
        .Where(double.IsFinite)
        .Select(log => Scale == ValueScale.Log ? _step * Math.Round(Math.Exp(log) / _step) : log)
        .Where(edge => edge > (Scale == ValueScale.Log ? 0 : SmoothFromLog));

    private PlotBin Bin(double low, double high) => !IsDiscrete
        ? new PlotBin(low, high, (low + high) / 2, high - low)
        : new PlotBin(low, high, Scale == ValueScale.Log ? Math.Sqrt(low * (high - _step)) : (low + high - _step) / 2, (high - low) / _step);
}
