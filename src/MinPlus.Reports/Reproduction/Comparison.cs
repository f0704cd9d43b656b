using MinPlus.Reports.Pages;

namespace MinPlus.Reports.Reproduction;

internal enum Verdict
{
    Agrees,

    /// <summary>A value with nothing random in it is off by one in its last digit.</summary>
    LastDigit,

    Differs,
}

/// <summary>A published figure beside our own.</summary>
/// <param name="Printed">The figure with the paper's digits. <c>&lt;1e-5</c> is a share that no sample had.</param>
/// <param name="Ours">What we find.</param>
internal sealed record Comparison(string Printed, Quantity Ours)
{
    /// <summary>Hundreds of figures are compared, so some must lie three standard errors out. One in 150000 lies this far by chance.</summary>
    public const double Threshold = 4.5;

    public double Value => Printed[0] == '<' ? 0 : Published.Number(Printed);

    public bool IsRandom => Ours.StandardError > 0;

    /// <summary>The distance of the nearest value that rounds to the figure, in standard errors. Null if nothing in it is random.</summary>
    public double? Distance => IsRandom ? Math.Max(0, Ours.Distance(Value - HalfUnit)) + Math.Min(0, Ours.Distance(Value + HalfUnit)) : null;

    public Verdict Verdict => (Distance, (Math.Abs(Value - Ours.Computed.Value) - Ours.Computed.Error) / HalfUnit) switch
    {
        (double distance, _) => Math.Abs(distance) <= Threshold ? Verdict.Agrees : Verdict.Differs,
        (_, <= 1) => Verdict.Agrees,
        (_, <= 2) => Verdict.LastDigit,
        _ => Verdict.Differs,
    };

    public string PrintedText => Show.Typeset(Printed).Replace("<1×", "< ", StringComparison.Ordinal);

    public string DistanceText => Distance is double distance
        ? $"{(distance >= 0.05 ? "+" : "")}{Show.Fixed(Math.Abs(distance) < 0.05 ? 0 : distance, 1)}σ"
        : Verdict switch { Verdict.Agrees => "matches", Verdict.LastDigit => "last digit", _ => "differs" };

    private double HalfUnit
    {
        get
        {
            string[] parts = Printed.Split('e');
            int decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
            return 0.5 * Math.Pow(10, (parts is [_, var exponent] ? Published.Number(exponent) : 0) - decimals);
        }
    }
}
