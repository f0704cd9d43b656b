using MinPlus.Laws;
using MinPlus.Numerics;

namespace MinPlus;

/// <summary>The empirical law of independent samples. Errors are standard errors, and variances divide by the sample count.</summary>
public sealed class Histogram : Law
{
    private readonly double[] _values;
    private readonly long[] _before;
    private (Moments Values, Moments Errors)? _summary;

    /// <summary>Takes distinct keys in ascending order, at least one, with their positive counts.</summary>
    internal Histogram(ValueCoding coding, ulong[] keys, long[] counts)
    {
        (Coding, Keys, KeyCounts) = (coding, keys, counts);
        _values = new double[keys.Length];
        _before = new long[keys.Length + 1];
        for (int i = 0; i < keys.Length; i++)
        {
            _values[i] = coding.Value(keys[i]);
            _before[i + 1] = checked(_before[i] + counts[i]);
        }
    }

    /// <summary>The number of samples.</summary>
    public long Samples => _before[^1];

    /// <summary>The distinct values in ascending order. Whole numbers above 2^53 are rounded here, though not in files.</summary>
    public IReadOnlyList<double> Values => Array.AsReadOnly(_values);

    /// <summary>How often each of <see cref="Values"/> occurred.</summary>
    public IReadOnlyList<long> Counts => Array.AsReadOnly(KeyCounts);

    /// <inheritdoc/>
    public override Estimate? Mean => Moment(moments => moments.Mean);

    /// <inheritdoc/>
    public override Estimate? Variance => Moment(moments => moments.Variance);

    /// <inheritdoc/>
    public override Estimate? LogMean => Moment(moments => moments.LogMean);

    /// <inheritdoc/>
    public override Estimate? MeanLog => Moment(moments => moments.MeanLog);

    /// <inheritdoc/>
    public override Estimate? VarLog => Moment(moments => moments.VarLog);

    /// <inheritdoc/>
    public override IEnumerable<(double Value, double Probability)> Atoms => _values.Select((value, i) => (value, (double)KeyCounts[i] / Samples));

    internal ValueCoding Coding { get; }

    internal ulong[] Keys { get; }

    internal long[] KeyCounts { get; }

    /// <inheritdoc/>
    public override Estimate? Probability(double value) => Share(CountUpTo(value) - CountBelow(value));

    /// <inheritdoc/>
    public override Estimate? Cdf(double value) => Share(CountUpTo(value));

    /// <inheritdoc/>
    public override Estimate? Tail(double value) => Share(Samples - CountBelow(value));

    /// <inheritdoc/>
    public override Estimate? TailAtLog(double logValue) => Share(Samples - CountUpTo(Math.Exp(logValue) * (1 + 4e-15)));

    /// <inheritdoc/>
    public override Estimate? Quantile(double level) => OrderStatistic(CheckLevel(level), value => value);

    /// <inheritdoc/>
    public override Estimate? LogQuantile(double level) => OrderStatistic(CheckLevel(level), Math.Log);

    internal long CountBelow(double value) => _before[Bisection.First(_values.Length, i => _values[i] >= CheckValue(value))];

    internal long CountUpTo(double value) => _before[Bisection.First(_values.Length, i => _values[i] > CheckValue(value))];

    // An event that was never seen is still uncertain by about one count.
    private Estimate Share(long count) => new((double)count / Samples, Math.Sqrt(Math.Max(1, (double)count / Samples * (Samples - count))) / Samples);

    // The rank of a quantile is binomial, so its error is half the distance between the ranks one deviation either way.
    private Estimate? OrderStatistic(double level, Func<double, double> scale)
    {
        double At(double rank) => scale(_values[Bisection.First(_values.Length - 1, i => _before[i + 1] >= rank * (1 - 1e-15))]);
        double rank = level * Samples, deviation = Math.Sqrt(rank * (1 - level));
        bool inside = rank >= 1 && rank <= Samples - 1;
        return Estimate.IfFinite(At(rank), inside ? (At(rank + deviation) - At(rank - deviation)) / 2 : double.PositiveInfinity);
    }

    private Estimate? Moment(Func<Moments, double> pick)
    {
        (Moments values, Moments errors) = _summary ??= Summarise();
        return Estimate.IfFinite(pick(values), double.IsNaN(pick(errors)) ? double.PositiveInfinity : pick(errors));
    }

    private (Moments, Moments) Summarise()
    {
        Moments moments = Moments.Of(new ListedValues(_values), Array.ConvertAll(KeyCounts, count => (double)count));
        double positives = Samples - CountUpTo(0), spread = 0, logSpread = 0;
        for (int i = 0; i < _values.Length; i++)
        {
            spread += KeyCounts[i] * SquaredExcess(_values[i] - moments.Mean, moments.Variance);
            logSpread += _values[i] > 0 ? KeyCounts[i] * SquaredExcess(Math.Log(_values[i]) - moments.MeanLog, moments.VarLog) : 0;
        }

        double meanError = Math.Sqrt(moments.Variance / (Samples - 1));
        return (moments, new Moments(
            meanError,
            moments.Variance * Math.Sqrt(spread / Samples / (Samples - 1)),
            meanError / moments.Mean,
            Math.Sqrt(moments.VarLog / (positives - 1)),
            moments.VarLog * Math.Sqrt(logSpread / positives / (positives - 1))));
    }

    // In units of the variance, so that fourth powers cannot overflow.
    private static double SquaredExcess(double deviation, double variance) =>
        variance > 0 ? Math.Pow((deviation * deviation / variance) - 1, 2) : 0;
}
