namespace MinPlus.Reports.Figures;

/// <summary>One result in a figure of distributions: a computed law, samples, or both.</summary>
internal sealed record PlottedLaw(TreeProcess? Process, long Depth, ComputedLaw? Law, Histogram? Samples)
{
    // A law is drawn out to where this share of its positive part remains.
    private const double Remote = 1e-6;

    private const int AtomsExamined = 2000;

    /// <summary>What to call it where its process does not tell it from the others.</summary>
    public string? Name { get; init; }

    /// <summary>Whether the samples are independent, so that they have error bars.</summary>
    public bool HasErrors { get; init; } = true;

    public double ZeroMass => Law?.Main.Probability(0).Value is double mass && double.IsFinite(mass) ? mass : Samples?.Probability(0)?.Value ?? 0;

    /// <summary>The first of the values that it holds one by one.</summary>
    public IEnumerable<double> SomeValues =>
        (Law?.Atoms.Select(atom => atom.Value).Take(AtomsExamined) ?? []).Concat(Samples?.Values.Take(AtomsExamined) ?? []);

    /// <summary>Values that an axis should reach.</summary>
    public IEnumerable<double> Reach() =>
        Levels(from: 0).Select(level => Law?.Main.Quantile(level) ?? double.NaN)
            .Concat(Samples is null ? [] : [Samples.Values[0], Samples.Values[^1]])
            .Concat(Law?.MassAboveCap.Value > Remote ? [Law.Atoms.LastOrDefault().Value] : [])
            .Where(value => !double.IsNaN(value));

    /// <summary>The same for the logarithms of the positive values.</summary>
    public IEnumerable<double> LogReach()
    {
        double least = Remote * (1 - ZeroMass);
        IEnumerable<double> atoms = Law?.Atoms.Take(AtomsExamined).Where(atom => atom.Probability >= least).Select(atom => atom.Value) ?? [];
        return Levels(from: Law?.Main.Cdf(0).Value ?? 0).Select(level => Law?.Main.LogQuantile(level) ?? double.NaN)
            .Concat(Reach().Concat(atoms).Append(Samples?.Values.FirstOrDefault(value => value > 0) ?? 0).Select(value => Math.Log(value)))
            .Where(double.IsFinite);
    }

    /// <summary>A run's value where its error would not show in a figure, and otherwise NaN.</summary>
    public static double Drawable(Estimate value) => value.Error <= 0.05 * value.Value ? value.Value : double.NaN;

    private static IEnumerable<double> Levels(double from) =>
        ((double[])[Remote, 0.5, 0.99, 1 - Remote]).Select(level => from + ((1 - from) * level)).Where(level => level is > 0 and < 1);
}
