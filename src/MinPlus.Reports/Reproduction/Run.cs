using MathNet.Numerics;
using MinPlus.Reports.Figures;
using MinPlus.Reports.Pages;
using MinPlus.Theory;

namespace MinPlus.Reports.Reproduction;

/// <summary>The parameters of one of the paper's runs.</summary>
internal readonly record struct Setting(long Depth, double P = 0.5, double Q = 0)
{
    public MinPlusProcess Process => new(P, Q == 0 ? Leaves.Ones : Leaves.Bernoulli(Q));

    public static Setting InWindow(long depth, double c) => new(depth, 0.5 - (c / depth));
}

/// <summary>One of the paper's runs done twice, by the computed law and by our samples, and the quantities that the paper takes from it.</summary>
internal sealed record Run(Setting Setting, ComputedLaw Law, Simulation Simulation)
{
    private const double M = Published.Samples;

    // From this many expected samples on, a count is normal as far out as any verdict depends on.
    private const double ManyCounts = 1000;

    public long Depth => Setting.Depth;

    public Histogram Samples => Simulation.Histogram;

    public Quantity Mean => new(Law.Mean.Known(), Samples.Mean, Math.Sqrt(Law.Variance.Known().Value / M));

    /// <summary>A sample variance has the variance (fourth central moment - variance^2) / M.</summary>
    public Quantity Variance
    {
        get
        {
            (double mean, Estimate variance) = (Law.Mean.Known().Value, Law.Variance.Known());
            double fourth = Law.Main.Bins.Where(bin => bin.First < ulong.MaxValue).Sum(bin => bin.Mass * Math.Pow(bin.First - mean, 4));
            return new Quantity(variance, Samples.Variance, Math.Sqrt(Math.Max(0, fourth - (variance.Value * variance.Value)) / M));
        }
    }

    /// <summary>E[X | X &gt; 0], if X can be positive.</summary>
    public Quantity? PositiveMean
    {
        get
        {
            static Estimate? Given(Law law, double samples)
            {
                double share = 1 - law.Probability(0).Known().Value, mean = law.Mean.Known().Value / share;
                double variance = (law.Variance.Known().Value / share) - ((1 - share) * mean * mean);
                return Estimate.IfFinite(mean, Math.Sqrt(variance / (share * samples)));
            }

            return Given(Law, M) is { } expected ? new(Law.Mean.Known().Over(Positive), Given(Samples, Samples.Samples), expected.Error) : null;
        }
    }

    /// <summary>E[ln X | X &gt; 0].</summary>
    public Quantity MeanLog => new(Law.MeanLog.Known(), Samples.MeanLog, Math.Sqrt(Law.VarLog.Known().Value / (Positive * M)));

    /// <summary>The same over sqrt(N).</summary>
    public Quantity Amplitude => MeanLog.Times(1 / Math.Sqrt(Depth));

    /// <summary>The same over sqrt(pi^2 N / 3).</summary>
    public Quantity RescaledMeanLog => MeanLog.Times(1 / MinPlusLimits.LogScale(Depth));

    /// <summary>The largest sample. Its computed value is its median in runs of the paper's size.</summary>
    public Quantity Maximum
    {
        get
        {
            // The largest of m samples has the cdf F^m.
            double Quantile(double level, double m) => Law.Main.Quantile(Math.Pow(level, 1 / m));
            double Spread(double m) => (Quantile(0.8413, m) - Quantile(0.1587, m)) / 2;
            double AllBelow(double value) => Math.Pow(1 - Law.Main.Tail(value).Value, M);
            return new Quantity(new Estimate(Quantile(0.5, M), 0), new Estimate(Samples.Values[^1], Spread(Samples.Samples)), Spread(M))
            {
                Chances = (value => 1 - AllBelow(value), value => AllBelow(Math.Floor(value) + 1)),
            };
        }
    }

    private double Positive => 1 - Law.Probability(0).Known().Value;

    public Quantity Probability(double value)
    {
        Estimate chance = Law.Probability(value).Known();
        double AtLeast(double count) => count <= 0 ? 1 : count > M ? 0 : SpecialFunctions.BetaRegularized(count, M - count + 1, chance.Value);
        return new Quantity(chance, Samples.Probability(value), Math.Sqrt(chance.Value * (1 - chance.Value) / M))
        {
            Chances = chance.Value * M < ManyCounts
                ? (share => AtLeast(Math.Ceiling(share * M)), share => 1 - AtLeast(Math.Floor(share * M) + 1))
                : null,
        };
    }

    /// <summary>P(X = k), averaged over the bins between the edges: a line for the law and markers for the samples.</summary>
    public IEnumerable<Mark> Masses(IReadOnlyList<double> edges, Func<double, double, double> middle, Ink ink, string label)
    {
        (double Low, double High)[] bins = [.. edges.Zip(edges.Skip(1))];
        Point Computed(double low, double high) => new(middle(low, high - 1), (Law.Main.Tail(low).Value - Law.Main.Tail(high).Value) / (high - low));
        Point Sampled(double low, double high)
        {
            double count = Samples.CountBelow(high) - Samples.CountBelow(low), unit = Samples.Samples * (high - low);
            return new Point(middle(low, high - 1), count / unit, Math.Sqrt(count * (1 - (count / Samples.Samples))) / unit);
        }

        yield return new Curve([.. bins.Select(bin => Computed(bin.Low, bin.High))]) { Ink = ink, Width = 0.8 };
        yield return new Markers([.. bins.Select(bin => Sampled(bin.Low, bin.High))]) { Ink = ink, Label = label, Radius = 1.8 };
    }
}
